// Ctrl-C and its kin. The handlers only set flags, so that the work in hand can end properly.
#pragma once

#include <chrono>

#include "sim/base/stop.hpp"

namespace camsim {

/// From now on SIGINT, SIGTERM and SIGHUP ask for a stop, and SIGPIPE is an ordinary write error.
void catch_stop_signals();

/// While a program of the user's has the terminal, Ctrl-C and Ctrl-\ are its business alone.
void leave_keys_to_program(bool left);
/// Call when the user's program has ended. If Ctrl-C came in the last second, camsim stops too.
void stop_if_pressed_lately();

/// Gives every signal the action that camsim inherited, in a child that is about to exec.
void restore_signals();

struct StopRequest {
  int signal = 0;  ///< 0 until one has come.
  int count = 0;
  bool from_terminal = false;  ///< Then the whole process group has had it.

  /// Twice is not enough, as timeout(1) signals both the process and its group.
  bool is_insistent() const { return count >= 3; }
};

StopRequest stop_request();

/// Becomes readable on a request to stop, and on SIGCHLD.
int signal_descriptor();
void drain_signal_descriptor();
void await_signal(std::chrono::milliseconds longest);

}  // namespace camsim
