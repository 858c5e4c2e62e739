#include "sim/host/exec/syscall_server.hpp"

#include <fcntl.h>
#include <poll.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "sim/base/files.hpp"
#include "sim/host/exec/syscall_filter.hpp"

namespace camsim {
namespace {

bool is_one_of(const TrappedCall& call, std::initializer_list<int> numbers) {
  return std::find(numbers.begin(), numbers.end(), call.number()) != numbers.end();
}

void open_text(const TrappedCall& call, const std::string& text, int flags) {
  const Descriptor file(memfd_create("camsim", MFD_CLOEXEC));
  if (!write_fully(file.get(), text) || lseek(file.get(), 0, SEEK_SET) != 0)
    throw CallFailure{errno};
  call.answer_with([&] { return call.give_any(file.get(), (flags & O_CLOEXEC) != 0); });
}

void open_terminal(const TrappedCall& call, const VirtualTerminal& terminal, int flags) {
  terminal.driver->before_opening([=] {
    if (!terminal.is_alias) return call.leave_to_kernel();
    const int kept = flags & (O_ACCMODE | O_NONBLOCK | O_APPEND | O_SYNC);
    const Descriptor port(open(terminal.device.c_str(), kept | O_NOCTTY | O_CLOEXEC));
    if (!port) return call.refuse(errno);
    call.answer_with([&] { return call.give_any(port.get(), (flags & O_CLOEXEC) != 0); });
  });
}

void answer_stat(const TrappedCall& call, mode_t mode, dev_t device, int path_argument) {
  const auto fill = [&](auto& mode_field, auto& links, auto& user, auto& group) {
    mode_field = mode;
    links = 1;
    user = geteuid();
    group = getegid();
  };
  if (call.number() == SCMP_SYS(statx)) {
    struct statx status {};
    fill(status.stx_mode, status.stx_nlink, status.stx_uid, status.stx_gid);
    status.stx_mask = STATX_BASIC_STATS;
    status.stx_rdev_major = major(device);
    status.stx_rdev_minor = minor(device);
    call.store(call.argument(4), status);
  } else {
    struct stat status {};
    fill(status.st_mode, status.st_nlink, status.st_uid, status.st_gid);
    status.st_rdev = device;
    call.store(call.argument(path_argument + 1), status);
  }
  call.succeed(0);
}

}  // namespace

SyscallServer::SyscallServer(EventLoop& loop, Descriptor listener, VirtualFiles files)
    : loop_(loop),
      listener_(std::make_shared<Descriptor>(std::move(listener))),
      files_(std::move(files)),
      watch_(loop, listener_->get(), EventLoop::Condition::readable, [this] { receive(); }) {
  // SECCOMP_IOCTL_NOTIF_SET_FLAGS with SYNC_WAKE_UP (Linux 6.6) makes each call several times
  // cheaper. Older headers lack the names, and older kernels refuse it harmlessly.
  ioctl(listener_->get(), SECCOMP_IOW(4, __u64), 1);
  for (const auto& [path, device] : files_.devices)
    know(path, {S_IFCHR | 0660, makedev(device.major, device.minor)});
  for (const auto& [path, terminal] : files_.terminals) {
    file_names_.insert(Path(path).filename());
    if (terminal.is_alias) know(path, {S_IFCHR | 0660, terminal.number});
  }
  for (const auto& [path, text] : files_.texts) know(path, {S_IFREG | 0444});
  for (const auto& [path, target] : files_.links) know(path, {S_IFLNK | 0777});
  for (const std::string& path : files_.folders) {
    if (access(path.c_str(), F_OK) != 0) know(path, {S_IFDIR | 0555});
  }
}

void SyscallServer::know(const std::string& path, Status status) {
  statuses_[path] = status;
  file_names_.insert(Path(path).filename());
  if (!S_ISDIR(status.mode)) listings_.add(path);
}

bool SyscallServer::deserted() const {
  pollfd state{listener_->get(), 0, 0};
  return poll(&state, 1, 0) > 0 && (state.revents & POLLHUP) != 0;
}

std::optional<TrappedCall> SyscallServer::next_call(std::chrono::microseconds patience) {
  // Receiving would block if the caller had died since we were woken.
  pollfd pending{listener_->get(), POLLIN, 0};
  const timespec limit{0, std::chrono::nanoseconds(patience).count()};
  ppoll(&pending, 1, &limit, nullptr);
  if ((pending.revents & POLLHUP) != 0) watch_.enable(false);
  seccomp_notif notice{};
  if ((pending.revents & POLLIN) == 0 ||
      ioctl(listener_->get(), SECCOMP_IOCTL_NOTIF_RECV, &notice) != 0) {
    return {};
  }
  return TrappedCall(listener_, notice);
}

// A program that starts up opens hundreds of other files. They are waved through in bursts, or
// each would wait for a slice of the simulation.
void SyscallServer::receive() {
  using namespace std::chrono_literals;
  const auto burst_end = std::chrono::steady_clock::now() + 5ms;
  for (bool first = true; first || std::chrono::steady_clock::now() < burst_end; first = false) {
    const std::optional<TrappedCall> call = next_call(first ? 0us : 500us);
    if (!call) return;
    try {
      if (call->number() == SCMP_SYS(getdents64)) {
        if (!listings_.answer(*call)) call->leave_to_kernel();
      } else if (const Handler handler = handler_for(*call)) {
        if (!first && loop_.before_handler) loop_.before_handler();
        return handler(*call);
      } else {
        call->leave_to_kernel();
      }
    } catch (const CallFailure& failure) {
      return call->refuse(failure.error);
    }
  }
}

SyscallServer::Handler SyscallServer::handler_for(const TrappedCall& call) {
  return is_one_of(call, {SCMP_SYS(ioctl), SCMP_SYS(read), SCMP_SYS(write)})
             ? descriptor_handler(call)
             : path_handler(call);
}

SyscallServer::Handler SyscallServer::descriptor_handler(const TrappedCall& call) {
  struct stat status {};
  if (stat(call.descriptor_path(static_cast<int>(call.argument(0))).c_str(), &status) != 0)
    return {};
  const bool is_ioctl = call.number() == SCMP_SYS(ioctl);
  if (S_ISCHR(status.st_mode) && is_ioctl &&
      std::ranges::count(modem_requests(), static_cast<unsigned>(call.argument(1))) > 0) {
    for (const auto& [path, terminal] : files_.terminals) {
      if (terminal.number == status.st_rdev && terminal.file_system == status.st_dev)
        return std::bind_front(&TerminalDriver::modem_ioctl, terminal.driver);
    }
  }
  const Openings::Opening* opening =
      S_ISSOCK(status.st_mode) ? openings_.find(status.st_ino) : nullptr;
  if (opening == nullptr) return {};
  if (is_ioctl) return std::bind_front(&OpenDevice::ioctl, opening->device);
  const bool reading = call.number() == SCMP_SYS(read);
  if (opening->access_mode == (reading ? O_WRONLY : O_RDONLY)) throw CallFailure{EBADF};
  return std::bind_front(reading ? &OpenDevice::read : &OpenDevice::write, opening->device);
}

SyscallServer::Handler SyscallServer::path_handler(const TrappedCall& call) {
  const int argument =
      is_one_of(call, {SCMP_SYS(open), SCMP_SYS(stat), SCMP_SYS(lstat), SCMP_SYS(access),
                       SCMP_SYS(readlink), SCMP_SYS(getxattr), SCMP_SYS(lgetxattr)})
          ? 0
          : 1;
  const std::string path = resolve(call, argument);
  if (!is_one_of(call, {SCMP_SYS(open), SCMP_SYS(openat), SCMP_SYS(openat2)})) {
    if (!statuses_.contains(path)) return {};
    return [=, this](const TrappedCall& ours) { describe(ours, path, argument); };
  }
  if (!files_.devices.contains(path) && !files_.terminals.contains(path) &&
      !files_.texts.contains(path)) {
    return {};
  }
  const std::uint64_t next = call.argument(argument + 1);
  const auto flags =
      static_cast<int>(call.number() == SCMP_SYS(openat2) ? call.fetch<__u64>(next) : next);
  return [=, this](const TrappedCall& ours) { open_file(ours, path, flags); };
}

/// Empty if the last part of the path already shows that it is none of ours.
std::string SyscallServer::resolve(const TrappedCall& call, int path_argument) const {
  const std::string text = call.path(call.argument(path_argument));
  if (!file_names_.contains(std::string_view(text).substr(text.rfind('/') + 1))) return {};
  Path path = text;
  if (path.is_relative()) {
    const int folder = path_argument == 1 ? static_cast<int>(call.argument(0)) : AT_FDCWD;
    std::error_code error;
    path = std::filesystem::read_symlink(call.descriptor_path(folder), error) / path;
  }
  return path.lexically_normal();
}

void SyscallServer::open_file(const TrappedCall& call, const std::string& path, int flags) {
  if ((flags & O_DIRECTORY) != 0) throw CallFailure{ENOTDIR};
  if (files_.texts.contains(path)) return open_text(call, files_.texts.at(path), flags);
  if (files_.terminals.contains(path)) return open_terminal(call, files_.terminals.at(path), flags);
  call.succeed(openings_.add(call, files_.devices.at(path).open(openings_), flags));
}

void SyscallServer::describe(const TrappedCall& call, const std::string& path,
                             int path_argument) const {
  const Status& status = statuses_.at(path);
  const std::uint64_t next = call.argument(path_argument + 1);
  if (is_one_of(call, {SCMP_SYS(access), SCMP_SYS(faccessat), SCMP_SYS(faccessat2)})) {
    (next & X_OK) != 0 && (status.mode & S_IXUSR) == 0 ? call.refuse(EACCES) : call.succeed(0);
  } else if (is_one_of(call, {SCMP_SYS(getxattr), SCMP_SYS(lgetxattr)})) {
    call.refuse(ENODATA);
  } else if (is_one_of(call, {SCMP_SYS(readlink), SCMP_SYS(readlinkat)})) {
    if (!S_ISLNK(status.mode)) throw CallFailure{EINVAL};
    const std::string target = files_.links.at(path).substr(0, call.argument(path_argument + 2));
    call.copy_out(next, target.data(), target.size());
    call.succeed(std::ssize(target));
  } else {
    answer_stat(call, status.mode, status.device, path_argument);
  }
}

}  // namespace camsim
