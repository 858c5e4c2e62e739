#pragma once

#include "models/common/constants.hpp"
#include "models/imaging/processing/luma_path.hpp"

namespace camsim::imaging {

/// For a camera whose datasheet does not describe its aperture correction. It lacks only a gain.
Aperture assumed_aperture(Constants& constants);

}  // namespace camsim::imaging
