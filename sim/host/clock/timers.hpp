// alarm, setitimer, POSIX timers and timerfd, in simulated time.
#pragma once

#include <csignal>
#include <functional>
#include <list>

#include "sim/host/clock/shared_clock.hpp"
#include "sim/host/exec/syscall_filter.hpp"
#include "sim/host/exec/trapped_call.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class Timers {
 public:
  static std::vector<Trap> traps();

  explicit Timers(const SharedClock& clock) : clock_(clock) {}

  /// Answers one of the calls of `traps`. May throw a CallFailure.
  void answer(const TrappedCall& call);

  Time next_due() const;
  /// Fires the timers that are due, and returns whether there were any.
  bool fire_due();

  /// Deletes the POSIX timers of a process that has called execve, which leaves its other timers.
  void note_new_program(int process);
  void forget_ended(const std::function<bool(int process)>& lives);

 private:
  struct Timer {
    enum class Kind { alarm, posix, descriptor };

    Kind kind;
    int process = 0;  ///< 0 for a descriptor, which any process may have.
    int id = 0;
    clockid_t clock = CLOCK_MONOTONIC;
    Time due = never;
    Time interval = {};
    sigevent notice = {};
    int overruns = 0;
    /// Stands in for a timerfd: an eventfd counts, reads and polls in the same way.
    Descriptor counter{};
    int misses = 0;  ///< Sweeps in a row that found nobody holding it.
  };

  Timer* find(Timer::Kind kind, int process, int id);
  void use_alarm(const TrappedCall& call);
  void create_posix(const TrappedCall& call);
  void create_descriptor(const TrappedCall& call);
  void use(const TrappedCall& call, Timer& timer);
  Time left(const Timer& timer) const;
  static void notify(Timer& timer, std::int64_t expiries);
  void forget_closed();

  const SharedClock& clock_;
  std::list<Timer> timers_;
  int last_id_ = 1 << 24;  // Clear of the kernel's, which still keeps those of CPU time.
  std::size_t sweep_at_ = 64;
  std::chrono::steady_clock::time_point next_sweep_;
};

}  // namespace camsim
