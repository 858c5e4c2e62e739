// An interlaced frame has two falls of VD, and two files need not begin in the same field.
#pragma once

#include <optional>

#include "sim/wave/diff/side.hpp"

namespace camsim::wave {

/// The side that should be aligned on its second aligning edge, if either should. That is so when
/// the pins clearly differ after the two files' first such edges, and agree after the first of one
/// and the second of the other. The sides come aligned on their first, and are used up.
std::optional<int> side_in_other_field(Side (&sides)[2], const Alignment& alignment, int pin_count,
                                       Time tolerance);

}  // namespace camsim::wave
