// The calls that we hold until what they wait for has come, or simulated time has run out.
#pragma once

#include <functional>
#include <map>

#include "sim/host/clock/shared_clock.hpp"
#include "sim/host/exec/interruptions.hpp"

namespace camsim {

class TimedWaits {
 public:
  /// A call that waits with a timeout. Its functions may throw a CallFailure.
  struct Wait {
    TrappedCall call;
    Time deadline;
    /// Answers the call if it can, and returns whether it has. It may move the deadline.
    std::function<bool(Time& deadline)> attempt;
    /// Answers the call when the deadline has come.
    std::function<void()> expire;
    /// Tells an interrupted caller how much time was left.
    std::function<void(Time left)> note_rest = {};
    /// The signals that the call itself blocks, as ppoll can.
    std::uint64_t masked = 0;
    Interruptions::Restart restart = Interruptions::Restart::never_after_handler;
  };

  TimedWaits(SharedClock& clock, Interruptions& interruptions)
      : clock_(clock), interruptions_(interruptions) {}

  void hold(Wait wait);
  Time left_until(Time deadline) const;

  /// Answers the calls for which something has come. Returns whether there were any.
  bool release_ready();
  /// Answers the calls whose deadlines have come. Returns whether there were any.
  bool expire_due();
  /// Times out the waits of `chosen` threads by the wall clock, as they must go on while time
  /// stands still. Returns whether any ended.
  bool expire_by_wall_clock(const std::function<bool(int thread)>& chosen);

  Time next_deadline() const;
  /// Returns whether only futex waits are held. Language runtimes keep such waits going for their
  /// own housekeeping.
  bool all_are_futexes() const;

 private:
  struct Held {
    Wait wait;
    std::chrono::steady_clock::time_point began;
  };
  struct Suspended {
    seccomp_data call;
    Time deadline;
  };

  /// `step` returns whether the wait is over.
  bool end_if(const std::function<bool(Held&)>& step);
  void interrupt(int thread, bool handled);

  SharedClock& clock_;
  Interruptions& interruptions_;
  std::map<int, Held> held_;            // By thread.
  std::map<int, Suspended> suspended_;  // The kernel restarts these after a SIGSTOP.
};

}  // namespace camsim
