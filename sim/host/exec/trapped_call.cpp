#include "sim/host/exec/trapped_call.hpp"

#include <fcntl.h>

#include <climits>
#include <cstring>

namespace camsim {

void TrappedCall::copy_in(std::uint64_t from, void* to, std::size_t size) const {
  if (size > 0 && !channel_->read(notice_, from, to, size)) throw CallFailure{EFAULT};
}

void TrappedCall::copy_out(std::uint64_t to, const void* from, std::size_t size) const {
  if (size > 0 && !channel_->write(notice_, to, from, size)) throw CallFailure{EFAULT};
}

std::string TrappedCall::path(std::uint64_t from) const {
  // In aligned pieces, because the string may end just before a page that is not there.
  char piece[256];
  for (std::string text; text.size() < PATH_MAX;) {
    const std::uint64_t at = from + text.size();
    const std::size_t size = sizeof piece - at % sizeof piece;
    if (!channel_->read(notice_, at, piece, size)) break;
    const std::size_t length = strnlen(piece, size);
    text.append(piece, length);
    if (length < size) return text;
  }
  return "";
}

TrappedCall TrappedCall::renumbered(int number) const {
  TrappedCall same = *this;
  same.notice_.data.nr = number;
  return same;
}

int TrappedCall::give(int fd, std::optional<int> number, bool close_on_exec) const {
  return channel_->give({.id = notice_.id,
                         .flags = number ? static_cast<__u32>(SECCOMP_ADDFD_FLAG_SETFD) : 0,
                         .srcfd = static_cast<__u32>(fd),
                         .newfd = static_cast<__u32>(number.value_or(0)),
                         .newfd_flags = close_on_exec ? static_cast<__u32>(O_CLOEXEC) : 0});
}

int TrappedCall::give_any(int fd, bool close_on_exec) const {
  const int theirs = give(fd, {}, close_on_exec);
  if (theirs < 0) throw CallFailure{errno};
  return theirs;
}

}  // namespace camsim
