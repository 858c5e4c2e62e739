#include "sim/base/gzip.hpp"

#include <algorithm>
#include <new>

#include "sim/base/error.hpp"

namespace camsim {

void GzipReader::refill(const Source& source) {
  const std::size_t kept = stream_.avail_in;
  input_.erase(0, input_.size() - kept);
  input_.resize(1 << 14);
  input_.resize(kept + source(&input_[kept], input_.size() - kept));
  stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
  stream_.avail_in = static_cast<uInt>(input_.size());
}

void GzipReader::look_for_stream(const Source& source) {
  constexpr int with_gzip_header = 16;
  const bool first = state_ == State::at_start;
  if (stream_.avail_in < 2) refill(source);
  if (stream_.avail_in < 2 || stream_.next_in[0] != 0x1F || stream_.next_in[1] != 0x8B) {
    state_ = first ? State::plain : State::ended;
    return;
  }
  if ((first ? inflateInit2(&stream_, MAX_WBITS + with_gzip_header) : inflateReset(&stream_)) !=
      Z_OK)
    throw std::bad_alloc();
  state_ = State::in_stream;
}

std::size_t GzipReader::pass_on(char* into, std::size_t room, const Source& source) {
  if (stream_.avail_in == 0) return source(into, room);
  const std::size_t count = std::min<std::size_t>(room, stream_.avail_in);
  std::memcpy(into, stream_.next_in, count);
  stream_.next_in += count;
  stream_.avail_in -= static_cast<uInt>(count);
  return count;
}

std::size_t GzipReader::read(char* into, std::size_t room, const Source& source) {
  std::size_t count = 0;
  while (count == 0 && room > 0) {
    if (state_ == State::at_start || state_ == State::after_stream) look_for_stream(source);
    if (state_ == State::plain) return pass_on(into, room, source);
    if (state_ == State::ended) break;
    if (stream_.avail_in == 0) refill(source);
    stream_.next_out = reinterpret_cast<Bytef*>(into);
    stream_.avail_out = static_cast<uInt>(room);
    const int result = inflate(&stream_, Z_NO_FLUSH);
    if (result != Z_OK && result != Z_STREAM_END)
      fail("the gzip file is {}", result == Z_BUF_ERROR ? "truncated" : "damaged");
    if (result == Z_STREAM_END) state_ = State::after_stream;
    count = room - stream_.avail_out;
  }
  unpacked_ += count;
  return count;
}

}  // namespace camsim
