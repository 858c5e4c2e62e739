#include "sim/wave/fst/source.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>

#include "sim/base/stop.hpp"
#include "sim/wave/fst/cursor.hpp"
#include "sim/wave/fst/format.hpp"

namespace camsim::wave::fst {
namespace {

constexpr std::size_t wrapper_start_size = section_start_size + 8;

std::span<char> at_most(std::uint64_t count, std::span<char> room) {
  return room.first(std::min<std::uint64_t>(count, room.size()));
}

}  // namespace

Source::Source(std::ifstream file, std::uint64_t size, const Budget& budget)
    : file_(std::move(file)), file_size_(size), size_(size) {
  if (file_.peek() == static_cast<int>(SectionType::wrapper)) open_wrapper(budget);
}

void Source::open_wrapper(const Budget& budget) {
  std::array<char, wrapper_start_size> bytes{};
  read_file(0, bytes);
  Cursor start({bytes.data() + 1, bytes.size() - 1}, "the wrapper");
  const std::uint64_t length = start.uint64();
  if (length == 0 || length >= file_size_) fail_truncated();
  size_ = start.uint64();
  budget.check_unpacked(size_);

  constexpr int gzip_only = 16;
  wrapper_.reset(new z_stream{}, [](z_stream* stream) {
    inflateEnd(stream);
    delete stream;
  });
  if (inflateInit2(wrapper_.get(), MAX_WBITS + gzip_only) != Z_OK) throw std::bad_alloc();
  input_ = Buffer(1 << 16);
  passed_over_ = Buffer(1 << 16);
  rewind_wrapper();
}

void Source::rewind_wrapper() {
  wrapper_->avail_in = 0;
  input_offset_ = wrapper_start_size;
  output_offset_ = 0;
  member_ended_ = true;
}

void Source::read_file(std::uint64_t offset, std::span<char> room) {
  file_.seekg(static_cast<std::streamoff>(offset));
  if (file_.read(room.data(), std::ssize(room))) return;
  if (file_.bad()) fail_errno("cannot read it");
  fail_truncated();
}

void Source::read(std::uint64_t offset, std::span<char> room) {
  throw_if_stopped();
  if (offset > size_ || room.size() > size_ - offset) fail_truncated();
  if (!wrapper_) return read_file(offset, room);
  if (offset < output_offset_) rewind_wrapper();
  while (output_offset_ < offset)
    inflate_some(at_most(offset - output_offset_, passed_over_.room()));
  while (!room.empty()) room = room.subspan(inflate_some(room));
}

std::size_t Source::inflate_some(std::span<char> room) {
  z_stream& stream = *wrapper_;
  if (member_ended_) inflateReset(&stream);
  if (stream.avail_in == 0) {
    throw_if_stopped();
    const std::span<char> input = at_most(file_size_ - input_offset_, input_.room());
    read_file(input_offset_, input);
    input_offset_ += input.size();
    stream.next_in = reinterpret_cast<Bytef*>(input.data());
    stream.avail_in = static_cast<uInt>(input.size());
  }
  stream.next_out = reinterpret_cast<Bytef*>(room.data());
  stream.avail_out = static_cast<uInt>(room.size());
  const int status = inflate(&stream, Z_NO_FLUSH);
  if (status == Z_BUF_ERROR) fail_truncated();
  if (status != Z_OK && status != Z_STREAM_END) fail_damaged("the wrapper", "does not unpack");
  member_ended_ = status == Z_STREAM_END;
  const std::size_t count = room.size() - stream.avail_out;
  output_offset_ += count;
  return count;
}

void Source::check_end() {
  if (!wrapper_) return;
  read(size_, {});
  while (!member_ended_) {
    if (inflate_some(passed_over_.room()) > 0)
      fail_damaged("the wrapper", "holds more than it states");
  }
}

}  // namespace camsim::wave::fst
