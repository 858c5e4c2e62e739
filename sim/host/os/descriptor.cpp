#include "sim/host/os/descriptor.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>

#include "sim/host/os/signals.hpp"

namespace camsim {

bool write_fully(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(fd, bytes.data(), bytes.size());
    if (count < 0 && (errno != EINTR || stop_request().is_insistent())) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

std::string contents_of(int fd) {
  struct stat status {};
  std::string bytes(fstat(fd, &status) == 0 ? status.st_size : 0, '\0');
  const ssize_t count = pread(fd, bytes.data(), bytes.size(), 0);
  bytes.resize(count < 0 ? 0 : count);
  return bytes;
}

bool is_link_to(const std::filesystem::path& path, int fd) {
  struct stat named {};
  struct stat opened {};
  return stat(path.c_str(), &named) == 0 && is_symlink(path) && fstat(fd, &opened) == 0 &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

Descriptor standard_stream_at(const std::filesystem::path& path) {
  for (const int fd : {STDOUT_FILENO, STDERR_FILENO}) {
    if (is_link_to(path, fd) && is_regular_file(path))
      return Descriptor(fcntl(fd, F_DUPFD_CLOEXEC, 0));
  }
  return Descriptor();
}

}  // namespace camsim
