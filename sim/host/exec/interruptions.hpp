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
  /// The kernel's own codes. Without a handler the call starts again in any case.
  enum class Restart { if_handler_asks = 512, never_after_handler = 514 };

  struct Wait {
    TrappedCall call;
    Restart restart;
    /// Runs before the answer, and is told whether a handler will.
    std::function<void(bool handled)> before = {};
    /// What the call's own mask blocks.
    std::uint64_t masked = 0;
  };

  explicit Interruptions(EventLoop& loop);

  /// Holds until the call has been answered.
  void allow(Wait wait);
  /// Interrupts those that have a signal, and returns whether any had. This also happens by itself
  /// every few milliseconds.
  bool deliver();

 private:
  std::map<int, Wait> waits_;  // By thread, so that a process's first comes first, as in Linux.
  EventLoop::Ticker ticker_;
};

}  // namespace camsim
