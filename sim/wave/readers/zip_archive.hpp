// The zip archives in which sigrok and DSView keep a capture. Errors do not name the file.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "sim/base/files.hpp"

struct zip;
struct zip_file;

namespace camsim::wave {

class ZipArchive {
 public:
  explicit ZipArchive(const Path& path);

  bool has(const std::string& entry) const;
  /// The names `prefix` and a number, counted from `first` for as long as there is such an entry.
  std::vector<std::string> numbered(const std::string& prefix, int first) const;
  /// The keys of an entry that is an INI file, by the names of their sections.
  using Keys = std::map<std::string, std::string>;
  std::map<std::string, Keys> settings_in(const std::string& entry) const;

 private:
  friend class ZipChunks;
  std::unique_ptr<zip, void (*)(zip*)> handle_;
};

/// Several entries as one run of bytes. It must not outlive its archive.
class ZipChunks {
 public:
  /// An idle capture packs a thousandfold, so no ratio can tell it from a bomb.
  static constexpr std::uint64_t most_bytes = 32ULL << 30;

  /// Fails if one of the `entries` is missing.
  ZipChunks(const ZipArchive& archive, const std::vector<std::string>& entries);

  /// Unpacks each entry of up to 16 MiB at once. That takes its memory, but is many times as fast
  /// as zlib's stream on the long runs of a capture.
  void unpack_whole_entries() { unpacks_whole_ = true; }

  std::uint64_t size() const { return size_; }
  /// The next `count` bytes, which `size` must have promised. Valid until the next call.
  std::string_view read(std::size_t count);

 private:
  struct Chunk {
    std::uint64_t index;
    std::uint64_t size;
  };

  void open_next();
  bool unpack_whole(const Chunk& chunk);

  zip* archive_;
  std::vector<Chunk> chunks_;
  std::size_t next_ = 0;
  std::uint64_t size_ = 0;
  std::unique_ptr<zip_file, int (*)(zip_file*)> file_;
  std::uint64_t left_in_chunk_ = 0;
  std::string buffer_;
  bool unpacks_whole_ = false;
  std::string whole_;  // The present entry, unless `file_` is open.
};

}  // namespace camsim::wave
