#include "sim/host/exec/trapped_call.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>
#include <sys/uio.h>

#include <cerrno>
#include <cstring>

namespace camsim {

void TrappedCall::copy_in(std::uint64_t from, void* to, std::size_t size) const {
  const iovec here{to, size};
  const iovec there{reinterpret_cast<void*>(from), size};
  if (process_vm_readv(pid(), &here, 1, &there, 1, 0) != static_cast<ssize_t>(size)) {
    throw CallFailure{EFAULT};
  }
}

void TrappedCall::copy_out(std::uint64_t to, const void* from, std::size_t size) const {
  const iovec here{const_cast<void*>(from), size};
  const iovec there{reinterpret_cast<void*>(to), size};
  // The caller may have given up meanwhile, and its memory be in other use.
  if (ioctl(listener_->get(), SECCOMP_IOCTL_NOTIF_ID_VALID, &notice_.id) != 0 ||
      process_vm_writev(pid(), &here, 1, &there, 1, 0) != static_cast<ssize_t>(size)) {
    throw CallFailure{EFAULT};
  }
}

std::string TrappedCall::path(std::uint64_t from) const {
  char text[256];
  const iovec here{text, sizeof text};
  // In two parts, because the string may end just before a page that is not there.
  const std::size_t first = std::min<std::size_t>(sizeof text, 4096 - from % 4096);
  const iovec there[] = {{reinterpret_cast<void*>(from), first},
                         {reinterpret_cast<void*>(from + first), sizeof text - first}};
  const ssize_t count = process_vm_readv(pid(), &here, 1, there, 2, 0);
  return count > 0 && std::memchr(text, 0, count) != nullptr ? text : "";
}

std::string TrappedCall::descriptor_path(int fd) const {
  return fd == AT_FDCWD ? fmt::format("/proc/{}/cwd", pid())
                        : fmt::format("/proc/{}/fd/{}", pid(), fd);
}

void TrappedCall::respond(std::int64_t result, int error, unsigned flags) const {
  seccomp_notif_resp response{notice_.id, result, error, flags};
  while (ioctl(listener_->get(), SECCOMP_IOCTL_NOTIF_SEND, &response) != 0 && errno == EINTR) {
  }
}

int TrappedCall::give(int fd, std::optional<int> number, bool close_on_exec) const {
  seccomp_notif_addfd request{.id = notice_.id,
                              .flags = number ? static_cast<__u32>(SECCOMP_ADDFD_FLAG_SETFD) : 0,
                              .srcfd = static_cast<__u32>(fd),
                              .newfd = static_cast<__u32>(number.value_or(0)),
                              .newfd_flags = close_on_exec ? static_cast<__u32>(O_CLOEXEC) : 0};
  int theirs = -1;
  do {
    theirs = ioctl(listener_->get(), SECCOMP_IOCTL_NOTIF_ADDFD, &request);
  } while (theirs < 0 && errno == EINTR);
  return theirs;
}

int TrappedCall::give_any(int fd, bool close_on_exec) const {
  const int theirs = give(fd, {}, close_on_exec);
  if (theirs < 0) throw CallFailure{errno};
  return theirs;
}

}  // namespace camsim
