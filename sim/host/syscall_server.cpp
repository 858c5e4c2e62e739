#include "sim/host/syscall_server.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <fstream>
#include <memory>

#include "sim/base/files.hpp"
#include "sim/base/text.hpp"
#include "sim/host/syscall_filter.hpp"

namespace camsim {
namespace {

bool is_one_of(const TrappedCall& call, std::initializer_list<int> numbers) {
  return std::find(numbers.begin(), numbers.end(), call.number()) != numbers.end();
}

std::string descriptor_path(const TrappedCall& call, int fd) {
  return fd == AT_FDCWD ? fmt::format("/proc/{}/cwd", call.pid())
                        : fmt::format("/proc/{}/fd/{}", call.pid(), fd);
}

void open_text(const TrappedCall& call, const std::string& text, int flags) {
  const Descriptor file(memfd_create("camsim", MFD_CLOEXEC));
  if (!write_fully(file.get(), text) || lseek(file.get(), 0, SEEK_SET) != 0 ||
      !call.hand_over(file.get(), {}, (flags & O_CLOEXEC) != 0)) {
    throw CallFailure{errno};
  }
}

}  // namespace

SyscallServer::SyscallServer(EventLoop& loop, Descriptor listener, VirtualFiles files)
    : listener_(std::make_shared<Descriptor>(std::move(listener))),
      files_(std::move(files)),
      reserved_(reserved_descriptors()),
      watch_(loop, listener_->get(), EventLoop::Condition::readable, [this] { receive(); }) {
  // SECCOMP_IOCTL_NOTIF_SET_FLAGS with SYNC_WAKE_UP (Linux 6.6) makes each call several times
  // cheaper. Older headers lack the names, and older kernels refuse it harmlessly.
  ioctl(listener_->get(), SECCOMP_IOW(4, __u64), 1);
  for (const auto& [path, device] : files_.devices) file_names_.insert(Path(path).filename());
  for (const auto& [path, text] : files_.texts) file_names_.insert(Path(path).filename());
}

void SyscallServer::receive() {
  // Receiving would block if the caller had died since we were woken.
  pollfd pending{listener_->get(), POLLIN, 0};
  poll(&pending, 1, 0);
  if ((pending.revents & POLLHUP) != 0) watch_.enable(false);
  seccomp_notif notice{};
  if ((pending.revents & POLLIN) == 0 ||
      ioctl(listener_->get(), SECCOMP_IOCTL_NOTIF_RECV, &notice) != 0) {
    return;
  }
  const TrappedCall call(listener_, notice);
  try {
    handle(call);
  } catch (const CallFailure& failure) {
    call.refuse(failure.error);
  }
}

void SyscallServer::handle(const TrappedCall& call) {
  if (is_one_of(call, {SCMP_SYS(ioctl), SCMP_SYS(read), SCMP_SYS(write)})) {
    return handle_descriptor_call(call);
  }
  const int path_argument =
      is_one_of(call, {SCMP_SYS(open), SCMP_SYS(stat), SCMP_SYS(lstat), SCMP_SYS(access),
                       SCMP_SYS(getxattr), SCMP_SYS(lgetxattr)})
          ? 0
          : 1;
  const std::string path = our_path(call, path_argument);
  if (path.empty()) return call.leave_to_kernel();

  const std::uint64_t next = call.argument(path_argument + 1);
  if (is_one_of(call, {SCMP_SYS(open), SCMP_SYS(openat), SCMP_SYS(openat2)})) {
    const auto flags =
        static_cast<int>(call.number() == SCMP_SYS(openat2) ? call.fetch<__u64>(next) : next);
    if ((flags & O_DIRECTORY) != 0) throw CallFailure{ENOTDIR};
    const auto device = files_.devices.find(path);
    device != files_.devices.end() ? open_device(call, device->second, flags)
                                   : open_text(call, files_.texts.at(path), flags);
  } else if (is_one_of(call, {SCMP_SYS(access), SCMP_SYS(faccessat), SCMP_SYS(faccessat2)})) {
    (next & X_OK) != 0 ? call.refuse(EACCES) : call.succeed(0);
  } else if (is_one_of(call, {SCMP_SYS(getxattr), SCMP_SYS(lgetxattr)})) {
    call.refuse(ENODATA);
  } else {
    answer_stat(call, path, path_argument);
  }
}

std::string SyscallServer::our_path(const TrappedCall& call, int path_argument) const {
  const std::string text = call.path(call.argument(path_argument));
  if (!file_names_.contains(std::string_view(text).substr(text.rfind('/') + 1))) return {};
  Path path = text;
  if (path.is_relative()) {
    const int folder = path_argument == 1 ? static_cast<int>(call.argument(0)) : AT_FDCWD;
    std::error_code error;
    path = std::filesystem::read_symlink(descriptor_path(call, folder), error) / path;
  }
  const std::string normal = path.lexically_normal();
  return files_.devices.contains(normal) || files_.texts.contains(normal) ? normal : "";
}

// The program gets an unconnected socket. Its inode tells openings apart across dup and fork, and
// a read or write that escapes the filter fails, where a file would give EOF or swallow the bytes.
void SyscallServer::open_device(const TrappedCall& call, const VirtualDevice& device, int flags) {
  if (openings_.size() >= sweep_at_) forget_closed();
  const Descriptor token(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  struct stat status {};
  if (fstat(token.get(), &status) != 0) throw CallFailure{ENFILE};
  openings_[status.st_ino] = {device.open(), flags & O_ACCMODE};

  const bool close_on_exec = (flags & O_CLOEXEC) != 0;
  for (const int fd : reserved_) {
    const bool taken = lstat(descriptor_path(call, fd).c_str(), &status) == 0;
    if (!taken && call.hand_over(token.get(), fd, close_on_exec)) return;
  }
  if (!call.hand_over(token.get(), {}, close_on_exec)) throw CallFailure{errno};
}

void SyscallServer::forget_closed() {
  constexpr std::size_t inode_column = 6;
  std::ifstream sockets("/proc/net/unix");
  if (!sockets) return;
  std::set<std::string> alive;
  for (std::string line; std::getline(sockets, line);) {
    const std::vector<std::string> columns = split(line, " ");
    if (columns.size() > inode_column) alive.insert(columns[inode_column]);
  }
  std::erase_if(openings_,
                [&](const auto& entry) { return !alive.contains(std::to_string(entry.first)); });
  sweep_at_ = openings_.size() + 1024;
}

void SyscallServer::handle_descriptor_call(const TrappedCall& call) {
  struct stat status {};
  const std::string file = descriptor_path(call, static_cast<int>(call.argument(0)));
  const bool is_socket = stat(file.c_str(), &status) == 0 && S_ISSOCK(status.st_mode);
  const auto found = is_socket ? openings_.find(status.st_ino) : openings_.end();
  if (found == openings_.end()) return call.leave_to_kernel();

  const Opening& opening = found->second;
  if (call.number() == SCMP_SYS(ioctl)) return opening.device->ioctl(call);
  const bool reading = call.number() == SCMP_SYS(read);
  if (opening.access_mode == (reading ? O_WRONLY : O_RDONLY)) throw CallFailure{EBADF};
  reading ? opening.device->read(call) : opening.device->write(call);
}

void SyscallServer::answer_stat(const TrappedCall& call, const std::string& path,
                                int path_argument) const {
  const auto device = files_.devices.find(path);
  const bool is_device = device != files_.devices.end();
  const mode_t mode = is_device ? S_IFCHR | 0660 : S_IFREG | 0444;
  const int major = is_device ? device->second.major : 0;
  const int minor = is_device ? device->second.minor : 0;
  const auto describe = [&](auto& mode_field, auto& links, auto& user, auto& group) {
    mode_field = mode;
    links = 1;
    user = geteuid();
    group = getegid();
  };
  if (call.number() == SCMP_SYS(statx)) {
    struct statx status {};
    describe(status.stx_mode, status.stx_nlink, status.stx_uid, status.stx_gid);
    status.stx_mask = STATX_BASIC_STATS;
    status.stx_rdev_major = major;
    status.stx_rdev_minor = minor;
    call.store(call.argument(4), status);
  } else {
    struct stat status {};
    describe(status.st_mode, status.st_nlink, status.st_uid, status.st_gid);
    status.st_rdev = makedev(major, minor);
    call.store(call.argument(path_argument + 1), status);
  }
  call.succeed(0);
}

}  // namespace camsim
