#include "sim/host/exec/syscall_server.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <algorithm>

#include "sim/host/exec/bus_calls.hpp"
#include "sim/host/exec/node_socket.hpp"
#include "sim/host/exec/processes.hpp"
#include "sim/host/exec/reserved_descriptors.hpp"

namespace camsim {
namespace {

void add_path_traps(std::vector<Trap>& traps) {
  for (const int call :
       {SCMP_SYS(open), SCMP_SYS(openat), SCMP_SYS(openat2), SCMP_SYS(stat), SCMP_SYS(lstat),
        SCMP_SYS(access), SCMP_SYS(faccessat), SCMP_SYS(faccessat2), SCMP_SYS(getxattr),
        SCMP_SYS(lgetxattr), SCMP_SYS(readlink), SCMP_SYS(readlinkat), SCMP_SYS(getdents64)}) {
    traps.push_back({call});
  }
  traps.push_back({SCMP_SYS(newfstatat), {argument_has(3, AT_EMPTY_PATH, 0)}});
  traps.push_back({SCMP_SYS(statx), {argument_has(2, AT_EMPTY_PATH, 0)}});
}

/// Those with these flags cannot open a device for use.
void add_open_traps(std::vector<Trap>& traps) {
  constexpr int harmless = O_DIRECTORY | O_PATH;
  traps.push_back({SCMP_SYS(open), {argument_has(1, harmless, 0)}});
  traps.push_back({SCMP_SYS(openat), {argument_has(2, harmless, 0)}});
  traps.push_back({SCMP_SYS(openat2)});
}

bool is_fstat(const TrappedCall& call) {
  if (!call.is_one_of({SCMP_SYS(newfstatat), SCMP_SYS(statx)}))
    return call.number() == SCMP_SYS(fstat);
  return (call.argument(call.number() == SCMP_SYS(statx) ? 2 : 3) & AT_EMPTY_PATH) != 0 &&
         call.path(call.argument(1)).empty();
}

}  // namespace

std::vector<Trap> SyscallServer::traps(const VirtualFiles& files, View view) {
  if (files.empty()) return {};
  const bool has_bus = std::ranges::any_of(files.devices, [](const auto& entry) {
    return entry.second.kind != VirtualDevice::Kind::control;
  });
  const bool has_socket = std::ranges::any_of(files.devices, [](const auto& entry) {
    return entry.second.kind == VirtualDevice::Kind::mappable;
  });
  std::vector<Trap> traps = has_bus ? bus_traps(has_socket) : std::vector<Trap>();
  if (view == View::trapped) add_path_traps(traps);
  if (view != View::trapped && has_bus) add_open_traps(traps);
  for (const DescriptorRange& range : reserved_descriptors()) {
    for (const int call : {SCMP_SYS(read), SCMP_SYS(fstat), SCMP_SYS(newfstatat), SCMP_SYS(statx)})
      traps.push_back({call, {argument_in(0, range)}});
  }
  for (const auto& [path, device] : files.devices)
    traps.push_back({SCMP_SYS(ioctl), {argument_has(1, 0xFF00, device.ioctl_type << 8)}});
  for (const auto& terminal : files.terminals) {
    for (const unsigned request : terminal->requests())
      traps.push_back({SCMP_SYS(ioctl), {argument_is(1, request)}});
  }
  return traps;
}

SyscallServer::SyscallServer(EventLoop& loop, Descriptor listener, VirtualFiles files, View view,
                             int pid)
    : before_board_call([&loop] {
        if (loop.before_handler) loop.before_handler();
      }),
      listener_(std::make_shared<CallListener>(std::move(listener))),
      files_(std::move(files)),
      view_(view),
      tree_(files_.tree(view)),
      interruptions_(loop),
      openings_(loop, interruptions_),
      watch_(loop, listener_->fd(), EventLoop::Condition::readable, [this] { receive(); }) {
  // Until we have received a call, a signal makes it fail.
  watch_.hurry();
  if (view == View::private_mounts) private_view_.emplace(pid, tree_);
  for (const auto& terminal : files_.terminals) terminal->on_change = [this] { show_files(); };
  for (const auto& [path, device] : files_.devices)
    device.plug->on_change = [this] { show_files(); };
}

SyscallServer::~SyscallServer() {
  for (const auto& terminal : files_.terminals) terminal->on_change = nullptr;
  for (const auto& [path, device] : files_.devices) device.plug->on_change = nullptr;
}

void SyscallServer::show_files() {
  tree_ = files_.tree(view_);
  if (private_view_) private_view_->show(tree_);
}

// A program that starts up opens hundreds of other files. They are waved through in bursts, or
// each would wait for a slice of the simulation.
void SyscallServer::receive() {
  using namespace std::chrono_literals;
  const auto burst_end = std::chrono::steady_clock::now() + 5ms;
  for (auto patience = 0us; receives_; patience = 500us) {
    const std::optional<TrappedCall> call = listener_->receive(patience);
    if (!call) break;
    if (serve(*call)) return;
    call->leave_to_kernel();
    if (std::chrono::steady_clock::now() > burst_end) return;
  }
  if (listener_->deserted()) watch_.enable(false);
}

bool SyscallServer::serve(const TrappedCall& call) {
  try {
    if (call.number() == SCMP_SYS(getdents64)) return trapped_view_.list(call);
    return names_path(call) && !is_fstat(call) ? serve_path(call) : serve_descriptor(call);
  } catch (const CallFailure& failure) {
    call.refuse(failure.error);
    return true;
  }
}

bool SyscallServer::is_on_terminal(const TrappedCall& call) const {
  struct stat status {};
  return !files_.terminals.empty() &&
         stat(call.descriptor_path(call.int_argument(0)).c_str(), &status) == 0 &&
         std::ranges::any_of(files_.terminals, [&](auto& one) { return one->is_terminal(status); });
}

bool SyscallServer::serve_descriptor(const TrappedCall& call) {
  const int fd = call.int_argument(call.number() == SCMP_SYS(mmap)        ? 4
                                   : call.number() == SCMP_SYS(epoll_ctl) ? 2
                                                                          : 0);
  const bool is_ioctl = call.number() == SCMP_SYS(ioctl);
  struct stat status {};
  const bool may_be_ours =
      is_ioctl || is_reserved(fd) || (fd == STDIN_FILENO && call.number() == SCMP_SYS(read));
  if (!may_be_ours || stat(call.descriptor_path(fd).c_str(), &status) != 0) return false;
  const Openings::Opening* found = openings_.find(call, fd, status);
  if (is_fstat(call)) {
    if (found == nullptr || found->events)
      return view_ == View::trapped && trapped_view_.describe_descriptor(call);
    answer_stat(call, trapped_view_.status_of(found->node));
    return true;
  }
  if (found == nullptr) return is_ioctl && serve_ioctl(call, status);
  const Openings::Opening opening = *found;
  if (opening.events && call.number() != SCMP_SYS(read) &&
      !(is_ioctl && _IOC_TYPE(call.argument(1)) != 'T')) {
    return false;
  }
  if (NodeSocket* socket = opening.device->socket()) socket->take_place(call, fd, status);
  before_board_call();
  if (!opening.events) {
    answer_bus_call(call, opening, files_.devices.at(opening.node));
  } else {
    is_ioctl ? opening.device->ioctl(call) : opening.events->answer_read(call);
  }
  return true;
}

bool SyscallServer::serve_ioctl(const TrappedCall& call, const struct stat& status) {
  if (!S_ISCHR(status.st_mode)) return false;
  const auto request = static_cast<unsigned>(call.argument(1));
  for (const auto& terminal : files_.terminals) {
    if (!terminal->is_terminal(status) || std::ranges::count(terminal->requests(), request) == 0)
      continue;
    before_board_call();
    terminal->ioctl(call, interruptions_);
    return true;
  }
  for (const auto& [path, device] : files_.devices) {
    if (device.kind != VirtualDevice::Kind::control ||
        !is_same_file(status, device.stand_in->status())) {
      continue;
    }
    before_board_call();
    device.open(openings_, false)->ioctl(call);
    return true;
  }
  return false;
}

bool SyscallServer::serve_path(const TrappedCall& call) {
  const PathCall named(call);
  const bool kernel_knows = view_ == View::private_mounts;
  std::string path;
  try {
    path = trapped_view_.resolve(named);
  } catch (const CallFailure&) {
    if (!kernel_knows) throw;
  }
  if (path.empty()) return false;
  const FileTree::Entry* entry = tree_.find(path);
  const bool opens_device = named.opens && (named.open_flags & O_PATH) == 0 && entry != nullptr &&
                            entry->kind == FileTree::Entry::Kind::device;
  const auto device = files_.devices.find(path);
  const bool is_bus =
      device != files_.devices.end() && device->second.kind != VirtualDevice::Kind::control;
  if (kernel_knows && !(opens_device && is_bus)) return false;
  if (!opens_device) return trapped_view_.answer(named, path), true;

  const int flags = named.open_flags;
  if ((flags & O_DIRECTORY) != 0) throw CallFailure{ENOTDIR};
  if ((flags & O_CREAT) != 0 && (flags & O_EXCL) != 0) throw CallFailure{EEXIST};
  if (is_bus) return call.succeed(openings_.open_bus(call, path, device->second, flags)), true;
  const int kept = flags & (O_ACCMODE | O_NONBLOCK | O_APPEND | O_SYNC);
  const Descriptor real(open(entry->content.c_str(), kept | O_NOCTTY | O_CLOEXEC));
  if (!real) throw CallFailure{errno};
  call.succeed(call.give_any(real.get(), (flags & O_CLOEXEC) != 0));
  return true;
}

}  // namespace camsim
