// The calls that Linux answers alike for every character device with reads and writes.
#pragma once

#include "sim/host/exec/openings.hpp"
#include "sim/host/exec/syscall_filter.hpp"

namespace camsim {

/// Returns the traps for the calls that `answer_bus_call` answers, on the reserved descriptors.
/// `SyscallServer` itself traps `read` and the forms of fstat.
std::vector<Trap> bus_traps(bool with_sockets);

/// Answers a call on an open node, now or when the board has done its part.
void answer_bus_call(const TrappedCall& call, const Openings::Opening& opening,
                     const VirtualDevice& device);

}  // namespace camsim
