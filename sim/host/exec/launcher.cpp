#include "sim/host/exec/launcher.hpp"

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>
#include <optional>
#include <set>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/signals.hpp"
#include "sim/base/text.hpp"
#include "sim/host/exec/syscall_filter.hpp"

namespace camsim {
namespace {

/// A message of one errno, with a descriptor attached if that is 0.
struct ListenerMessage {
  int error = 0;
  iovec payload{&error, sizeof error};
  alignas(cmsghdr) char control[CMSG_SPACE(sizeof(int))] = {};
  msghdr header{.msg_iov = &payload,
                .msg_iovlen = 1,
                .msg_control = control,
                .msg_controllen = sizeof control};
};

bool send_listener(int channel, const SyscallFilter& filter) {
  const int listener = filter.install();
  ListenerMessage message{listener < 0 ? errno : 0};
  cmsghdr* rights = CMSG_FIRSTHDR(&message.header);
  rights->cmsg_len = CMSG_LEN(sizeof listener);
  rights->cmsg_level = SOL_SOCKET;
  rights->cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(rights), &listener, sizeof listener);
  if (listener < 0) message.header.msg_controllen = 0;
  if (sendmsg(channel, &message.header, 0) < 0) _exit(1);
  return listener >= 0;
}

Descriptor receive_listener(int channel, bool required) {
  ListenerMessage message;
  if (recvmsg(channel, &message.header, MSG_CMSG_CLOEXEC) <= 0) message.error = ENOSYS;
  if (message.error != 0 && !required) {
    log_info("system calls cannot be trapped here, so there are no modem lines, GPIO or spidev");
    return Descriptor();
  }
  if (message.error == EBUSY) fail("one 'camsim exec' cannot run inside another");
  if (message.error != 0) {
    fail(
        "this system has no seccomp user notification ({}), which virtual devices need; drive "
        "the board with scenarios or through its control socket instead",
        std::strerror(message.error));
  }
  int listener = -1;
  std::memcpy(&listener, CMSG_DATA(CMSG_FIRSTHDR(&message.header)), sizeof listener);
  return Descriptor(listener);
}

void export_variables(const Launcher::Environment& variables) {
  for (const auto& [name, value] : variables) setenv(name.c_str(), value.c_str(), 1);
}

[[noreturn]] void become(std::vector<std::string>& command) {
  restore_signals();
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  execvp(arguments[0], arguments.data());
  const int error = errno;
  fmt::print(stderr, "camsim: error: cannot run {}: {}\n", quote(command[0]), std::strerror(error));
  _exit(error == ENOENT ? 127 : 126);
}

}  // namespace

Launcher::Launcher(EventLoop& loop, std::vector<std::string> command,
                   const Environment& environment, VirtualFiles files,
                   const std::function<void()>& last_step) {
  std::optional<SyscallFilter> filter;
  const bool is_sudo = command[0] == "sudo" || command[0].ends_with("/sudo");
  if (is_sudo && files.required)
    fail("sudo cannot work inside 'camsim exec', and the virtual devices do not need it");
  if (!files.empty() && !is_sudo) {
    std::set<int> ioctl_types;
    for (const auto& [path, device] : files.devices) ioctl_types.insert(device.ioctl_type);
    filter.emplace(ioctl_types);
  }
  // Orphans become our children: without us, every open of theirs would fail.
  prctl(PR_SET_CHILD_SUBREAPER, filter ? 1 : 0);

  int ends[2] = {-1, -1};
  socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends);
  Descriptor ours(ends[0]);
  Descriptor theirs(ends[1]);
  pid_ = fork();
  if (pid_ < 0) fail_errno("cannot start {}", quote(command[0]));
  if (pid_ == 0) {
    ours.close();
    const bool trapped = filter && send_listener(theirs.get(), *filter);
    char go = 0;
    if (TEMP_FAILURE_RETRY(recv(theirs.get(), &go, 1, 0)) != 1) _exit(1);
    export_variables(environment);
    if (trapped) export_variables(files.variables);
    become(command);
  }
  theirs.close();
  if (Descriptor listener = filter ? receive_listener(ours.get(), files.required) : Descriptor())
    server_.emplace(loop, std::move(listener), std::move(files));
  if (last_step) last_step();
  send(ours.get(), "!", 1, MSG_NOSIGNAL);
}

Launcher::~Launcher() {
  if (!status_) kill(pid_, SIGTERM);
}

bool Launcher::finished() {
  const StopRequest stop = stop_request();
  if (std::exchange(stops_seen_, stop.count) != stop.count && !status_) {
    constexpr int insistent = 3;
    if (stop.count >= insistent || !stop.from_terminal) {
      kill(pid_, stop.count >= insistent ? SIGKILL : stop.signal);
    }
  }
  int status = 0;
  int reaped = 0;
  while ((reaped = waitpid(-1, &status, WNOHANG)) > 0) {
    if (reaped == pid_) status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  // Not all our children are the command's: further boards run on until it has ended.
  return reaped < 0 || (status_ && (stop.signal != 0 || !server_ || server_->deserted()));
}

}  // namespace camsim
