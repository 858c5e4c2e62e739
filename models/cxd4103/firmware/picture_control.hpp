// The CAT2 parameters that the firmware writes in every field, and the black clamp (notes 9.2.1,
// 9.4, 9.9, 9.12, 10.3 and 11.1).
#pragma once

#include <vector>

#include "models/cxd4103/firmware/context.hpp"

namespace camsim::cxd4103 {

/// What the firmware made of a stored value.
struct ScaledValue {
  Bits bits;
  int value;
};

/// `y_gain` is AE's factor for YGAIN.
std::vector<ScaledValue> control_picture(Context& context, double y_gain = 1);
/// Puts back the stored values, except where somebody else has written since.
void undo_scaling(const std::vector<ScaledValue>& scaled, const Parameters& stored,
                  Parameters& parameters);
void control_clamp(Context& context);

}  // namespace camsim::cxd4103
