#include "sim/wave/fst/file.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "sim/wave/fst/unpack.hpp"

namespace camsim::wave::fst {
namespace {

std::uint64_t size_of(const Path& path) {
  std::error_code error;
  const std::uint64_t size = file_size(path, error);
  if (error) fail("an FST must be a plain file, because its names come after its values");
  return size;
}

}  // namespace

bool File::Section::is_block() const {
  return type == SectionType::block || type == SectionType::block_with_aliases ||
         type == SectionType::block_with_aliases2;
}

bool File::Section::is_hierarchy() const {
  return type == SectionType::hierarchy_gzip || type == SectionType::hierarchy_lz4 ||
         type == SectionType::hierarchy_lz4_twice;
}

File::File(const Path& path, std::ifstream stream, const HierarchyVisitor& visitor)
    : file_size_(size_of(path)),
      budget_(file_size_),
      source_(std::move(stream), file_size_, budget_) {
  read_header();
  auto [hierarchy, geometry] = survey();
  if (!hierarchy) hierarchy = read_hierarchy_beside(path);
  handles_ = walk_hierarchy(hierarchy->view(), header_.variables, visitor);
  if (handles_.empty()) fail("the FST file has no variables");
  if (geometry) check_geometry(geometry->view(), handles_);
}

File::Section File::section_at(std::uint64_t offset) {
  std::array<char, section_start_size> bytes{};
  source_.read(offset, bytes);
  Cursor start({bytes.data(), bytes.size()}, "a section");
  const auto type = static_cast<SectionType>(start.byte());
  const std::uint64_t length = start.uint64();
  offset += section_start_size;
  const std::uint64_t left = source_.size() - offset;
  if (type == SectionType::open && (length < 8 || length - 8 > left)) return {type, offset, left};
  if (length < 8) start.refuse("states an impossible size");
  if (length - 8 > left) fail_truncated();
  return {type, offset, length - 8};
}

Buffer File::content_of(const Section& section) {
  Buffer content = budget_.allocate(section.size);
  source_.read(section.offset, content.room());
  return content;
}

void File::read_header() {
  std::array<char, section_start_size + header_size> bytes{};
  const std::span<char> start = std::span(bytes).first(section_start_size);
  source_.read(0, start);
  Cursor fields({bytes.data(), bytes.size()}, "the header");
  if (static_cast<SectionType>(fields.byte()) != SectionType::header ||
      fields.uint64() != 8 + header_size)
    fail("not an FST file");
  source_.read(start.size(), std::span(bytes).subspan(start.size()));
  next_offset_ = bytes.size();

  fields.uint64();  // The first time, which the first block has too.
  header_.end = fields.uint64();
  const std::string_view mark = fields.bytes(sizeof(double));
  header_.swaps_reals = real_from(mark) != byte_order_mark;
  if (real_from(mark) != byte_order_mark) fields.refuse("has no byte order");
  fields.bytes(16);  // The writer's memory, and the number of scopes.
  header_.variables = fields.uint64();
  fields.uint64();  // The number of handles.
  header_.blocks = fields.uint64();
  const int exponent = fields.byte();
  header_.exponent = exponent < 0x80 ? exponent : exponent - 0x100;
  if (header_.exponent < -21 || header_.exponent > 2) fields.refuse("has an impossible timescale");
  const std::string_view version = fields.bytes(version_size);
  header_.version = version.substr(0, version.find('\0'));
  // The date, the language and time zero follow. A VCD's $timezero is not applied either.
}

// Only ever goes forwards, which a wrapper needs.
File::Declarations File::survey() {
  Declarations found;
  std::uint64_t last_end = 0;
  for (std::uint64_t offset = next_offset_; offset < source_.size();) {
    const Section section = section_at(offset);
    offset = section.offset + section.size;
    if (section.is_block()) {
      const Buffer start =
          content_of({section.type, section.offset, std::min<std::uint64_t>(section.size, 16)});
      last_end = Cursor(start.view(), "a block").last_uint64();
      ++blocks_;
    } else if (section.is_hierarchy()) {
      found.hierarchy = read_hierarchy(section);
    } else if (section.type == SectionType::geometry) {
      found.geometry = read_geometry(section);
    } else if (section.type == SectionType::blackout) {
      check_blackout(section);
    } else if (section.type == SectionType::open) {
      if (offset == source_.size()) is_finished_ = false;
    } else {
      fail_damaged("a section", "is of an unknown type");
    }
  }
  source_.check_end();

  if (blocks_ < header_.blocks) {
    fail("the FST file is truncated or damaged: it has {} of its {} blocks", blocks_,
         header_.blocks);
  }
  if (blocks_ == 0) fail("the FST file is truncated, or its writer gave it no changes");
  // The header is filled in last.
  if (!found.geometry || (header_.end == 0 && last_end > 0)) is_finished_ = false;
  if (!is_finished_) header_.end = last_end;
  if (header_.end < last_end) fail_damaged("the header", "ends before the last block does");
  return found;
}

Buffer File::read_hierarchy(const Section& section) {
  constexpr const char* part = "the hierarchy";
  const Buffer content = content_of(section);
  Cursor fields(content.view(), part);
  const std::uint64_t size = fields.uint64();
  budget_.check_unpacked(size);
  if (section.type == SectionType::hierarchy_gzip)
    return unpack(Packing::zlib, fields.rest(), size, budget_, part);
  if (section.type == SectionType::hierarchy_lz4)
    return unpack(Packing::lz4, fields.rest(), size, budget_, part);
  const std::uint64_t size_between = fields.varint();
  budget_.check_unpacked(size_between);
  const Buffer between = unpack(Packing::lz4, fields.rest(), size_between, budget_, part);
  return unpack(Packing::lz4, between.view(), size, budget_, part);
}

// A writer keeps the hierarchy in a second file until it has finished the first.
Buffer File::read_hierarchy_beside(const Path& path) {
  const Path beside = Path(path) += ".hier";
  std::error_code missing;
  const std::uint64_t size = file_size(beside, missing);
  if (missing) {
    fail("the FST file is truncated or unfinished: it has no names, and there is no {}",
         beside.string());
  }
  Buffer hierarchy = budget_.allocate(size);
  if (!std::ifstream(beside, std::ios::binary)
           .read(hierarchy.room().data(), static_cast<std::streamsize>(size)))
    fail_errno("cannot read {}", beside.string());
  return hierarchy;
}

Buffer File::read_geometry(const Section& section) {
  constexpr const char* part = "the geometry";
  const Buffer content = content_of(section);
  Cursor fields(content.view(), part);
  const std::uint64_t size = fields.uint64();
  fields.uint64();  // The number of handles.
  return unpack_table(fields.rest(), size, budget_, part);
}

// The times of $dumpoff and $dumpon. As in a VCD, the x's that go with them are ordinary changes.
void File::check_blackout(const Section& section) {
  const Buffer content = content_of(section);
  Cursor switches(content.view(), "the list of blackouts");
  for (std::uint64_t left = switches.varint(); left > 0; --left) {
    switches.byte();
    switches.varint();
  }
}

Block* File::next_block(const std::vector<bool>& wanted) {
  block_.reset();
  budget_.release();
  while (blocks_read_ < blocks_) {
    const Section section = section_at(next_offset_);
    next_offset_ = section.offset + section.size;
    if (!section.is_block()) continue;
    Block& block = block_.emplace(section.type, content_of(section), handles_, wanted, budget_);
    if (blocks_read_++ == 0) block.start_with_frame(wanted, budget_);
    return &block;
  }
  return nullptr;
}

double File::progress() const {
  const double left_of_block = block_ ? 1 - block_->progress() : 0;
  return std::max(0.0, static_cast<double>(blocks_read_) - left_of_block) /
         static_cast<double>(blocks_);
}

double File::real_from(std::string_view bytes) const {
  std::array<char, sizeof(double)> ordered{};
  bytes.copy(ordered.data(), ordered.size());
  if (header_.swaps_reals) std::ranges::reverse(ordered);
  return std::bit_cast<double>(ordered);
}

}  // namespace camsim::wave::fst
