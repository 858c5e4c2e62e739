// The calls that Linux answers alike for every character device with reads and writes.
#pragma once

#include "sim/host/exec/openings.hpp"
#include "sim/host/exec/syscall_filter.hpp"

namespace camsim {

/// Those below, on the reserved descriptors, apart from `read` and fstat's kin.
std::vector<Trap> bus_traps(bool with_sockets);

void answer_bus_call(const TrappedCall& call, const Openings::Opening& opening,
                     const VirtualDevice& device);

}  // namespace camsim
