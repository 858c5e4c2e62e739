#include "sim/host/os/signals.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <map>

namespace camsim {
namespace {

std::atomic<int> last_stop_signal = 0;
std::atomic<int> stop_signal_count = 0;
std::atomic<bool> sent_by_terminal = false;
std::atomic<int> wake_descriptor = -1;
std::atomic<bool> keys_are_left = false;
std::atomic<std::chrono::steady_clock::time_point> last_press;
std::map<int, struct sigaction> inherited_actions;

void note_signal(int signal, siginfo_t* info, void* /*context*/) {
  if (signal == SIGPIPE || signal == SIGXFSZ) return;  // The write fails, and tells of it.
  if (signal == SIGINT && info->si_code == SI_KERNEL && keys_are_left) {
    last_press = std::chrono::steady_clock::now();
    return;
  }
  const int saved = errno;
  if (signal != SIGCHLD) {
    sent_by_terminal = info->si_code == SI_KERNEL;
    last_stop_signal = signal;
    ++stop_signal_count;
  }
  eventfd_write(wake_descriptor, 1);
  errno = saved;
}

void quit_unless_key(int signal, siginfo_t* info, void* /*context*/) {
  if (info->si_code == SI_KERNEL && keys_are_left) return;
  sigaction(signal, &inherited_actions.at(signal), nullptr);
  raise(signal);
}

}  // namespace

void catch_stop_signals() {
  wake_descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ, SIGCHLD}) {
    struct sigaction& inherited = inherited_actions[signal];
    sigaction(signal, nullptr, &inherited);
    if (signal == SIGHUP && inherited.sa_handler == SIG_IGN) continue;  // Under nohup.
    struct sigaction action {};
    action.sa_sigaction = note_signal;
    // A stop has to break a read that is waiting on a pipe.
    action.sa_flags = SA_SIGINFO | (signal == SIGCHLD ? SA_RESTART | SA_NOCLDSTOP : 0);
    sigaction(signal, &action, nullptr);
  }
}

void leave_keys_to_program(bool left) {
  keys_are_left = left;
  if (inherited_actions.contains(SIGQUIT)) return;
  struct sigaction action {};
  action.sa_sigaction = quit_unless_key;
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  sigaction(SIGQUIT, &action, &inherited_actions[SIGQUIT]);
}

void stop_if_pressed_lately() {
  if (std::chrono::steady_clock::now() - last_press.load() > std::chrono::seconds(1)) return;
  sent_by_terminal = true;
  last_stop_signal = SIGINT;
}

void restore_signals() {
  for (const auto& [signal, action] : inherited_actions) sigaction(signal, &action, nullptr);
}

StopRequest stop_request() { return {last_stop_signal, stop_signal_count, sent_by_terminal}; }

int signal_descriptor() { return wake_descriptor; }

void await_signal(std::chrono::milliseconds longest) {
  pollfd wake{wake_descriptor, POLLIN, 0};
  poll(&wake, 1, static_cast<int>(longest.count()));
  drain_signal_descriptor();
}

void drain_signal_descriptor() {
  eventfd_t count = 0;
  eventfd_read(wake_descriptor, &count);
}

}  // namespace camsim
