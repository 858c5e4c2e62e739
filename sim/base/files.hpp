// Reading files as people save them, and writing them so that nobody sees half of one.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "sim/base/descriptor.hpp"

struct gzFile_s;

namespace camsim {

using Path = std::filesystem::path;

/// In lower case, without the dot.
std::string extension_of(const Path& path);

/// Returns false, with errno set, if not everything could be written.
bool write_fully(int fd, std::string_view bytes);

/// A file or pipe, read from start to end.
class InputFile {
 public:
  enum class Content { binary, text, text_or_gzip };

  /// The limit for a packed file. Waveforms shrink to a tenth or a fiftieth; a bomb to far less.
  static constexpr std::uint64_t most_unpacked(std::uint64_t packed) {
    return (std::uint64_t{256} << 20) + 250 * packed;
  }

  /// Text loses its byte-order mark, and comes out as UTF-8 if it was UTF-16.
  InputFile(const Path& path, Content content);

  /// Appends roughly `wanted` bytes. Returns false at the end.
  bool read(std::string& out, std::size_t wanted);
  std::string read_all(std::size_t limit);
  /// Bytes as they are in the file. Returns 0 at the end.
  std::size_t read_some(char* into, std::size_t room);

  const Path& path() const { return path_; }
  int fd() const { return file_.get(); }
  /// From 0 to 1, and 0 for a pipe.
  double progress() const;

 private:
  enum class Encoding { undecided, bytes, utf16_little, utf16_big };

  void decide_encoding(std::string& start);
  void decode_utf16(std::string_view bytes, std::string& out);

  Path path_;
  Descriptor file_;
  std::shared_ptr<gzFile_s> unpacker_;
  Encoding encoding_;
  std::size_t size_ = 0;
  std::size_t consumed_ = 0;
  unsigned high_surrogate_ = 0;
};

inline std::string read_file(const Path& path, std::size_t limit = SIZE_MAX) {
  return InputFile(path, InputFile::Content::binary).read_all(limit);
}

/// As /dev/stdout is to descriptor 1.
bool is_link_to(const Path& path, int fd);

/// A copy of standard output or error, if `path` is a link to it and it is a plain file.
/// To open it afresh, or to replace it, would lose what else is written there.
Descriptor standard_stream_at(const Path& path);

/// Takes the place of the file at `path` only on `commit`. Pipes, devices and the standard streams,
/// with "-" for standard output, are written directly.
class AtomicFile {
 public:
  explicit AtomicFile(const Path& path);
  AtomicFile(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);
  int fd() const { return file_.get(); }

  /// Returns the file, still open.
  Descriptor commit();

 private:
  Path name_;
  Path target_;  // Empty when writing directly.
  Path temporary_;
  Descriptor file_;
};

void write_file(const Path& path, std::string_view bytes);

/// Removed, with all in it, at the end of its scope.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const Path& path() const { return path_; }

 private:
  Path path_;
};

}  // namespace camsim
