#pragma once

#include "models/common/ccd_pins.hpp"

namespace camsim {

/// The names and meanings of some of the pins that all CCD timing generators have.
std::vector<PinSpec> drive_pin_specs(PinMask pins);

}  // namespace camsim
