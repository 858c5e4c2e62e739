// Lets signals end the calls that we hold for long. The kernel keeps all but fatal signals from a
// call that we have received, or a transfer that had been made would be made again.
#pragma once

#include <functional>
#include <map>

#include "sim/host/exec/trapped_call.hpp"
#include "sim/host/os/event_loop.hpp"

namespace camsim {

class Interruptions {
 public:
  /// Whether an interrupted call starts again: the kernel's ERESTARTSYS and ERESTARTNOHAND. If the
  /// signal has no handler, it always does.
  enum class Restart { if_handler_asks = 512, never_after_handler = 514 };

  struct Wait {
    TrappedCall call;
    Restart restart;
    /// Runs before the call is interrupted. `handled` says whether a signal handler will run.
    std::function<void(bool handled)> before = {};
    /// The signals that the call itself blocks, as ppoll can.
    std::uint64_t masked = 0;
  };

  explicit Interruptions(EventLoop& loop);

  /// Lets signals interrupt this call, until it has been answered.
  void allow(Wait wait);
  /// Interrupts the calls whose threads have a signal pending, and returns whether there were any.
  /// This also happens by itself every few milliseconds.
  bool deliver();

 private:
  std::map<int, Wait> waits_;  // By thread, so that a process's first comes first, as in Linux.
  EventLoop::Ticker ticker_;
};

}  // namespace camsim
