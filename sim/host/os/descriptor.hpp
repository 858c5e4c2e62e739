#pragma once

#include <unistd.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace camsim {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int fd = -1) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor() { close(); }

  int get() const { return fd_; }
  explicit operator bool() const { return fd_ >= 0; }
  void close() {
    if (fd_ >= 0) ::close(std::exchange(fd_, -1));
  }

 private:
  int fd_;
};

/// Returns false, with errno set, if not everything could be written. A pipe that nobody reads is
/// waited for until the user insists on a stop.
bool write_fully(int fd, std::string_view bytes);

/// Returns all that a file of memory holds, wherever its position is.
std::string contents_of(int fd);

/// Whether `path` is a symbolic link to the file that `fd` has open, as /dev/stdout is for 1.
bool is_link_to(const std::filesystem::path& path, int fd);

/// A copy of standard output or error, if `path` is a link to it and it is a plain file.
/// To open it afresh, or to replace it, would lose what else is written there.
Descriptor standard_stream_at(const std::filesystem::path& path);

}  // namespace camsim
