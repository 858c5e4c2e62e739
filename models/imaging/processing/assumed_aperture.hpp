#pragma once

#include "models/common/constants.hpp"
#include "models/imaging/processing/luma_path.hpp"

namespace camsim::imaging {

/// The aperture correction of a camera whose datasheet does not describe it. Its numbers are
/// declared in `constants` as "aperture.*". The caller sets `gain`, which is 0.
Aperture assumed_aperture(Constants& constants);

}  // namespace camsim::imaging
