// Internal sync or line lock, its phase, and the S pins (notes 2.4 and 10.2).
#pragma once

#include "models/cxd4103/firmware/context.hpp"
#include "models/cxd4103/firmware/shift_switches.hpp"

namespace camsim::cxd4103 {

void control_sync(Context& context, const ShiftSwitches& switches);

}  // namespace camsim::cxd4103
