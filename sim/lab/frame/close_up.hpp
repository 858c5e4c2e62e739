// A few pixels of the CCD, gate by gate; the way out; and the output's last clocks.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "sim/lab/frame/ccd_replay.hpp"

namespace camsim::lab {

/// The patch begins at this pixel of the picture, or as near as it fits.
nlohmann::json close_up(CcdReplay& replay, Time time, int column, int row);

}  // namespace camsim::lab
