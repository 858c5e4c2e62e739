// Unpacks gzip as it arrives. zlib's own gzread cannot read from a C stream.
#pragma once

#include <zlib.h>

#include <cstdint>
#include <functional>
#include <string>

namespace camsim {

/// Bytes that do not start as gzip does are handed on unchanged. Several gzip streams in a row
/// count as one, and whatever else follows them is ignored, as gunzip has it.
class GzipReader {
 public:
  /// Fills a buffer of the given size, unless the input ends. Returns how many bytes it gave.
  using Source = std::function<std::size_t(char*, std::size_t)>;

  GzipReader() = default;
  GzipReader(const GzipReader&) = delete;
  ~GzipReader() { inflateEnd(&stream_); }

  /// Gives at most `room` bytes, and returns how many; 0 at the end. Fails if the gzip data is
  /// truncated or damaged.
  std::size_t read(char* into, std::size_t room, const Source& source);
  /// How many bytes have been unpacked so far; 0 for input that is not gzip.
  std::uint64_t unpacked() const { return unpacked_; }

 private:
  enum class State { at_start, plain, in_stream, after_stream, ended };

  void refill(const Source& source);
  void look_for_stream(const Source& source);
  std::size_t pass_on(char* into, std::size_t room, const Source& source);

  State state_ = State::at_start;
  z_stream stream_{};
  std::string input_;
  std::uint64_t unpacked_ = 0;
};

}  // namespace camsim
