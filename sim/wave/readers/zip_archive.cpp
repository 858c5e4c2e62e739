#include "sim/wave/readers/zip_archive.hpp"

#include <libdeflate.h>
#include <zip.h>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

[[noreturn]] void fail_damaged_archive() { fail("the archive is damaged"); }

}  // namespace

ZipArchive::ZipArchive(const Path& path)
    : handle_(zip_open(path.string().c_str(), ZIP_RDONLY, nullptr), zip_discard) {
  if (!handle_) fail("the session's archive is truncated or damaged, or is a pipe");
}

bool ZipArchive::has(const std::string& entry) const {
  return zip_name_locate(handle_.get(), entry.c_str(), 0) >= 0;
}

std::vector<std::string> ZipArchive::numbered(const std::string& prefix, int first) const {
  std::vector<std::string> names;
  for (int n = first; has(prefix + std::to_string(n)); ++n)
    names.push_back(prefix + std::to_string(n));
  return names;
}

std::map<std::string, ZipArchive::Keys> ZipArchive::settings_in(const std::string& entry) const {
  constexpr std::size_t longest = 1 << 20;
  ZipChunks text(*this, {entry});
  if (text.size() > longest) fail("its {} is longer than {} bytes", quote(entry), longest);
  std::map<std::string, Keys> sections;
  Keys* section = &sections[""];
  for (const std::string_view line : split(text.read(text.size()), "\r\n")) {
    if (line.starts_with('[')) {
      section = &sections[std::string(line.substr(1, line.find(']') - 1))];
    } else if (const std::size_t equals = line.find('='); equals != std::string_view::npos) {
      (*section)[std::string(trim(line.substr(0, equals)))] = trim(line.substr(equals + 1));
    }
  }
  return sections;
}

ZipChunks::ZipChunks(const ZipArchive& archive, const std::vector<std::string>& entries)
    : archive_(archive.handle_.get()), file_(nullptr, zip_fclose) {
  for (const std::string& name : entries) {
    zip_stat_t entry;
    if (zip_stat(archive_, name.c_str(), 0, &entry) != 0)
      fail("the archive has no entry {}", quote(name));
    if (entry.size > most_bytes - size_)
      fail("the file unpacks to more than the limit of {} bytes", most_bytes);
    size_ += entry.size;
    chunks_.push_back({entry.index, entry.size});
  }
}

std::string_view ZipChunks::read(std::size_t count) {
  const auto take_unpacked = [&](std::size_t size) {
    left_in_chunk_ -= size;
    return std::string_view(whole_).substr(whole_.size() - left_in_chunk_ - size, size);
  };
  if (!file_ && count <= left_in_chunk_) return take_unpacked(count);
  buffer_.resize(count);
  for (std::size_t filled = 0; filled < count;) {
    if (left_in_chunk_ == 0) open_next();
    if (!file_) {
      const std::string_view part =
          take_unpacked(std::min<std::uint64_t>(count - filled, left_in_chunk_));
      filled += part.copy(&buffer_[filled], part.size());
      continue;
    }
    const zip_int64_t got = zip_fread(file_.get(), &buffer_[filled],
                                      std::min<std::uint64_t>(count - filled, left_in_chunk_));
    if (got <= 0) fail_damaged_archive();
    filled += got;
    left_in_chunk_ -= got;
    // Only a read past the end has the checksum tested.
    if (char more = 0; left_in_chunk_ == 0 && zip_fread(file_.get(), &more, 1) != 0)
      fail_damaged_archive();
  }
  return buffer_;
}

void ZipChunks::open_next() {
  while (left_in_chunk_ == 0) left_in_chunk_ = chunks_.at(next_++).size;
  file_.reset();
  if (unpacks_whole_ && unpack_whole(chunks_[next_ - 1])) return;
  file_.reset(zip_fopen_index(archive_, chunks_[next_ - 1].index, 0));
  if (!file_) fail_damaged_archive();
}

bool ZipChunks::unpack_whole(const Chunk& chunk) {
  constexpr std::uint64_t largest = 16 << 20;
  zip_stat_t entry;
  if (zip_stat_index(archive_, chunk.index, 0, &entry) != 0 ||
      entry.comp_method != ZIP_CM_DEFLATE || std::max(entry.size, entry.comp_size) > largest) {
    return false;
  }
  const decltype(file_) file(zip_fopen_index(archive_, chunk.index, ZIP_FL_COMPRESSED), zip_fclose);
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  std::string packed(entry.comp_size, '\0');
  whole_.resize(chunk.size);
  // The stream will say what is wrong.
  return file && inflater &&
         zip_fread(file.get(), packed.data(), packed.size()) == std::ssize(packed) &&
         libdeflate_deflate_decompress(inflater.get(), packed.data(), packed.size(), whole_.data(),
                                       whole_.size(), nullptr) == LIBDEFLATE_SUCCESS &&
         libdeflate_crc32(0, whole_.data(), whole_.size()) == entry.crc;
}

}  // namespace camsim::wave
