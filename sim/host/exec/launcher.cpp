#include "sim/host/exec/launcher.hpp"

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>
#include <optional>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/host/os/signals.hpp"
#include "sim/host/system/diagnosis.hpp"

namespace camsim {

/// Each is an errno, or 0.
struct SetupErrors {
  int view = 0;
  PrivateView::Step view_step = PrivateView::Step::unshare;
  int filter = 0;
};

namespace {

/// How the child fared, with the listener attached if it has one.
struct ListenerMessage {
  SetupErrors errors;
  iovec payload{&errors, sizeof errors};
  alignas(cmsghdr) char control[CMSG_SPACE(sizeof(int))] = {};
  msghdr header{.msg_iov = &payload,
                .msg_iovlen = 1,
                .msg_control = control,
                .msg_controllen = sizeof control};
};

/// In the child. Returns whether it may go on.
bool enter_and_report(int channel, const FileTree* private_tree, const SyscallFilter& filter) {
  ListenerMessage message;
  int listener = -1;
  if (const auto step = private_tree ? PrivateView::enter(*private_tree) : std::nullopt) {
    message.errors = {.view = errno, .view_step = *step};
  } else if (listener = filter.install(); listener < 0) {
    message.errors.filter = errno;
  }
  cmsghdr* rights = CMSG_FIRSTHDR(&message.header);
  rights->cmsg_len = CMSG_LEN(sizeof listener);
  rights->cmsg_level = SOL_SOCKET;
  rights->cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(rights), &listener, sizeof listener);
  if (listener < 0) message.header.msg_controllen = 0;
  // If the child kept its copy, a trapped call would wait for ever once camsim had gone.
  const Descriptor ours(listener);
  return sendmsg(channel, &message.header, 0) >= 0 && ours;
}

void export_variables(const Launcher::Environment& variables) {
  for (const auto& [name, value] : variables) setenv(name.c_str(), value.c_str(), 1);
}

[[noreturn]] void become(std::vector<std::string>& command) {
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

struct Launcher::Outcome {
  Descriptor listener{};
  SetupErrors errors{};
};

Launcher::Launcher(EventLoop& loop, Plan plan) {
  plan.files.required = plan.files.required || plan.view || !plan.further_traps.empty();
  const bool is_sudo = plan.command[0] == "sudo" || plan.command[0].ends_with("/sudo");
  if (is_sudo && plan.files.required)
    fail("sudo cannot work inside 'camsim exec', and the virtual devices do not need it");
  if (!is_sudo && !(plan.files.empty() && plan.further_traps.empty())) spawn_trapped(loop, plan);
  // Orphans become our children: without us, their trapped calls would fail.
  prctl(PR_SET_CHILD_SUBREAPER, server_ ? 1 : 0);
  if (!server_) spawn(plan, std::nullopt);
}

void Launcher::spawn_trapped(EventLoop& loop, Plan& plan) {
  View view = plan.files.empty() ? View::trapped : plan.view.value_or(View::private_mounts);
  Outcome outcome = spawn(plan, view);
  if (outcome.errors.view != 0 && plan.view) {
    fail("--view private cannot work here, though --view trapped may: {}",
         PrivateView::explain(outcome.errors.view_step, outcome.errors.view));
  }
  if (outcome.errors.view != 0) outcome = spawn(plan, view = View::trapped);

  if (!outcome.listener) {
    const std::string cause = why_no_listener(outcome.errors.filter);
    if (plan.files.required) fail("system calls cannot be trapped here: {}", cause);
    return log_info(
        "system calls cannot be trapped here, so there are no modem lines, GPIO or spidev: " +
        cause);
  }
  if (const std::string cause = why_no_proc(); !cause.empty()) {
    if (plan.files.required) fail("system calls cannot be served here: {}", cause);
    log_warning("the nodes cannot work: " + cause);
  }
  server_.emplace(loop, std::move(outcome.listener), std::move(plan.files), view, pid_);
}

Launcher::Outcome Launcher::spawn(Plan& plan, std::optional<View> view) {
  std::optional<SyscallFilter> filter;
  std::optional<FileTree> private_tree;
  if (view) {
    std::vector<Trap> traps = SyscallServer::traps(plan.files, *view);
    traps.insert(traps.end(), plan.further_traps.begin(), plan.further_traps.end());
    filter.emplace(traps, !plan.further_traps.empty());
    if (view == View::private_mounts) private_tree = plan.files.tree(*view);
  }
  int ends[2] = {-1, -1};
  socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends);
  channel_ = Descriptor(ends[0]);
  Descriptor theirs(ends[1]);
  pid_ = fork();
  if (pid_ < 0) fail_errno("cannot start {}", quote(plan.command[0]));
  if (pid_ == 0) {
    channel_.close();
    restore_signals();
    export_variables(plan.environment);
    if (filter) export_variables(plan.files.variables);
    if (filter && !enter_and_report(theirs.get(), private_tree ? &*private_tree : nullptr, *filter))
      _exit(1);
    char go = 0;
    if (TEMP_FAILURE_RETRY(recv(theirs.get(), &go, 1, 0)) != 1) _exit(1);
    become(plan.command);
  }
  theirs.close();
  if (!filter) return {};

  ListenerMessage message;
  if (TEMP_FAILURE_RETRY(recvmsg(channel_.get(), &message.header, MSG_CMSG_CLOEXEC)) <= 0) {
    // A stricter filter than ours has killed it.
    (private_tree ? message.errors.view : message.errors.filter) = ENOSYS;
  }
  if (message.errors.view == 0 && message.errors.filter == 0) {
    int number = -1;
    std::memcpy(&number, CMSG_DATA(CMSG_FIRSTHDR(&message.header)), sizeof number);
    Descriptor listener(number);
    if (CallListener::can_give_descriptors(listener)) return {std::move(listener)};
    message.errors.filter = EINVAL;
    kill(pid_, SIGKILL);
  }
  TEMP_FAILURE_RETRY(waitpid(pid_, nullptr, 0));
  return {Descriptor(), message.errors};
}

void Launcher::start() {
  leave_keys_to_program(true);
  send(channel_.get(), "!", 1, MSG_NOSIGNAL);
}

Launcher::~Launcher() {
  leave_keys_to_program(false);
  if (!status_) kill(pid_, SIGTERM);
}

bool Launcher::finished() {
  const StopRequest stop = stop_request();
  if (std::exchange(stops_seen_, stop.count) != stop.count && !status_) {
    if (stop.is_insistent() || !stop.from_terminal) {
      kill(pid_, stop.is_insistent() ? SIGKILL : stop.signal);
    }
  }
  int status = 0;
  int reaped = 0;
  while ((reaped = waitpid(-1, &status, WNOHANG)) > 0) {
    if (reaped != pid_) continue;
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    was_killed_ = WIFSIGNALED(status);
    leave_keys_to_program(false);
    stop_if_pressed_lately();
  }
  // Not all our children are the command's: a lab's boards run on until it has ended.
  return reaped < 0 ||
         (status_ && (stop_requested() || !server_ || server_->listener().deserted()));
}

}  // namespace camsim
