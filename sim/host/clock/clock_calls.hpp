// The system calls that read a clock.
#pragma once

#include "sim/host/clock/shared_clock.hpp"
#include "sim/host/exec/syscall_filter.hpp"
#include "sim/host/exec/trapped_call.hpp"

namespace camsim {

std::vector<Trap> clock_traps();
/// Answers one of the calls of `clock_traps`. `processor_time` is what clocks of CPU time show. May
/// throw a CallFailure.
void answer_clock_call(const TrappedCall& call, const SharedClock& clock, Time processor_time);

/// A date such as 2024-02-29 or 2024-02-29T12:00:00Z, @ and seconds since 1970, or "now".
std::chrono::seconds parse_epoch(std::string_view text);

}  // namespace camsim
