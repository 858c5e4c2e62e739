// The system calls that wait for a limited time. These functions may throw a CallFailure.
#pragma once

#include "sim/host/clock/timed_waits.hpp"
#include "sim/host/exec/syscall_filter.hpp"

namespace camsim {

/// Returns the traps for sleeps, futexes and sigtimedwait.
std::vector<Trap> sleep_traps();
/// Returns the wait that such a call asks for, or nothing if it is to be left to the kernel.
std::optional<TimedWaits::Wait> sleep_wait(const TrappedCall& call, const SharedClock& clock);

/// Returns the traps for all forms of poll, select and epoll_wait.
std::vector<Trap> poll_traps();
/// Returns the wait that such a call asks for, or nothing if it is to be left to the kernel.
std::optional<TimedWaits::Wait> poll_wait(const TrappedCall& call, const SharedClock& clock);

/// Returns the wait of a read from a terminal, or nothing unless VTIME limits it.
std::optional<TimedWaits::Wait> terminal_wait(const TrappedCall& call, const SharedClock& clock);

}  // namespace camsim
