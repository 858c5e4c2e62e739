#include "sim/host/exec/node_socket.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <seccomp.h>
#include <sys/socket.h>

#include "sim/host/exec/reserved_descriptors.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

constexpr int at_once = MSG_DONTWAIT | MSG_NOSIGNAL;

bool put_in_place(const TrappedCall& call, int fd, int file) {
  const std::uint64_t flags = proc_number(descriptor_details(call.pid(), fd), "flags", 8);
  return call.give(file, fd, (flags & O_CLOEXEC) != 0) >= 0;
}

bool may_be_in_mmap(int thread) {
  const std::string call = proc_file(thread, "syscall");
  if (call.empty()) return !is_ending(thread);  // It is not dumpable.
  return call.starts_with("running") || call.starts_with(fmt::format("{} ", SCMP_SYS(mmap)));
}

}  // namespace

NodeSocket::NodeSocket() {
  int ends[2] = {-1, -1};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) throw CallFailure{ENFILE};
  ours_ = Descriptor(ends[0]);
  theirs_ = Descriptor(ends[1]);
  fstat(descriptor(), &status_);
  // With its way out full, it never polls as writable.
  const int least = 0;
  setsockopt(descriptor(), SOL_SOCKET, SO_SNDBUF, &least, sizeof least);
  while (send(descriptor(), "", 1, at_once) > 0) continue;
}

int NodeSocket::give(const TrappedCall& call, int flags) {
  fcntl(descriptor(), F_SETFL, flags & O_NONBLOCK);
  holder_ = {call.pid(), give_reserved(call, descriptor(), (flags & O_CLOEXEC) != 0)};
  return holder_.fd;
}

bool NodeSocket::blocks() const { return (fcntl(descriptor(), F_GETFL) & O_NONBLOCK) == 0; }

void NodeSocket::show(bool readable, bool urgent) {
  char bytes[8];
  if (urgent_ && !urgent) recv(descriptor(), bytes, 1, MSG_OOB | at_once);
  if ((readable_ && !readable) || (urgent_ && !urgent)) {
    while (recv(descriptor(), bytes, sizeof bytes, at_once) > 0 && urgent_) continue;
    readable_ = urgent_ = false;
  }
  if (urgent && !urgent_) send(ours_.get(), "", 1, MSG_OOB | at_once);
  if (readable && !readable_) send(ours_.get(), "", 1, at_once);
  readable_ = readable;
  urgent_ = urgent;
}

// Because we leave bytes unread, the other end also gets POLLERR.
void NodeSocket::hang_up() { ours_.close(); }

void NodeSocket::map(const TrappedCall& call, int memory) {
  // Its position says whose stand-in it is.
  const Descriptor stand_in = reopen(memory, O_RDWR);
  if (lseek(stand_in.get(), static_cast<off_t>(status_.st_ino), SEEK_SET) < 0 ||
      !put_in_place(call, call.int_argument(4), stand_in.get())) {
    throw CallFailure{ENOMEM};
  }
  fstat(memory, &memory_);
  mapping_thread_ = call.pid();
  mapping_began_ = std::chrono::steady_clock::now();
  call.leave_to_kernel();
}

void NodeSocket::take_place(const TrappedCall& call, int fd, const struct stat& status) {
  using namespace std::chrono_literals;
  if (S_ISSOCK(status.st_mode) || call.number() == SCMP_SYS(mmap)) return;
  if (call.pid() == mapping_thread_ || !may_be_in_mmap(mapping_thread_) ||
      std::chrono::steady_clock::now() > mapping_began_ + 1s) {
    put_in_place(call, fd, descriptor());
  }
}

bool NodeSocket::is_behind(int pid, int fd, const struct stat& status) const {
  return is_same_file(status, status_) ||
         (is_same_file(status, memory_) &&
          proc_number(descriptor_details(pid, fd), "pos") == status_.st_ino);
}

bool NodeSocket::find_holder() {
  bool found = false;
  for_each_open_file([&](int pid, int fd, const struct stat& status) {
    if (is_behind(pid, fd, status)) holder_ = {pid, fd}, found = true;
  });
  return found;
}

bool NodeSocket::is_held() {
  const std::optional<struct stat> status = descriptor_status(holder_.pid, holder_.fd);
  if (status && is_behind(holder_.pid, holder_.fd, *status)) return true;
  // It may be on its way from one number or process to another.
  for (int look = 0; look < 2; ++look) {
    if (find_holder()) return true;
  }
  return false;
}

}  // namespace camsim
