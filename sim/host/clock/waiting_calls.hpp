// The system calls that wait for a limited time. These functions may throw a CallFailure.
#pragma once

#include "sim/host/clock/timed_waits.hpp"
#include "sim/host/exec/syscall_filter.hpp"

namespace camsim {

/// Sleeps, futexes and sigtimedwait.
std::vector<Trap> sleep_traps();
/// Empty for one that is the kernel's business.
std::optional<TimedWaits::Wait> sleep_wait(const TrappedCall& call, const SharedClock& clock);

/// poll, select and epoll_wait, with their kin.
std::vector<Trap> poll_traps();
std::optional<TimedWaits::Wait> poll_wait(const TrappedCall& call, const SharedClock& clock);

/// A read of a terminal, if VTIME limits it.
std::optional<TimedWaits::Wait> terminal_wait(const TrappedCall& call, const SharedClock& clock);

}  // namespace camsim
