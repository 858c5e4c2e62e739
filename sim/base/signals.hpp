// Ctrl-C and its kin. The handlers only set flags, so that the work in hand can end properly.
#pragma once

#include <chrono>
#include <exception>

namespace camsim {

/// From now on SIGINT, SIGTERM and SIGHUP ask for a stop, and SIGPIPE is an ordinary write error.
void catch_stop_signals();

/// While a program of the user's has the terminal, Ctrl-C and Ctrl-\ are its business alone.
void leave_keys_to_program(bool left);
/// If that program has ended within a second of Ctrl-C, the user wants all to stop.
void stop_if_pressed_lately();

/// Undoes all that in a forked child that is about to become another program.
void restore_signals();

struct StopRequest {
  int signal = 0;  ///< 0 until one has come.
  int count = 0;
  bool from_terminal = false;  ///< Then the whole process group has had it.
};

StopRequest stop_request();
inline bool stop_requested() { return stop_request().signal != 0; }

/// Becomes readable on those signals and on SIGCHLD.
int signal_descriptor();
void drain_signal_descriptor();
void await_signal(std::chrono::milliseconds longest);

class Interrupted : public std::exception {};

inline void throw_if_stopped() {
  if (stop_requested()) throw Interrupted();
}

}  // namespace camsim
