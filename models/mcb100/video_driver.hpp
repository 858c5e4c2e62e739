// VIDEO OUT, where the signals of the Y and C converters meet.
#pragma once

#include "models/imaging/output/picture.hpp"
#include "models/mcb100/hardware.hpp"

namespace camsim::mcb100 {

/// Scales `composite` by VREFY, and moves `chroma` into it, scaled by VREFC.
void drive_video(const Specimen& specimen, const Parameters& parameters, imaging::Picture& picture);

}  // namespace camsim::mcb100
