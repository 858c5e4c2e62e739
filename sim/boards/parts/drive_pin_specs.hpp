// The pins that all CCD timing generators have, by their usual names.
#pragma once

#include "models/common/ccd_pins.hpp"

namespace camsim {

/// Returns the names and meanings of `pins`, which are `drive::` bits, for `Board::add_outputs`.
std::vector<PinSpec> drive_pin_specs(PinMask pins);

}  // namespace camsim
