// The CAT2 parameters that the firmware writes in every field, and the black clamp (notes 9.2.1,
// 9.4, 9.9, 9.12, 10.3 and 11.1).
#pragma once

#include "models/cxd4103/firmware/context.hpp"

namespace camsim::cxd4103 {

/// `y_gain` is AE's factor for YGAIN.
void control_picture(Context& context, double y_gain = 1);
void control_clamp(Context& context);

}  // namespace camsim::cxd4103
