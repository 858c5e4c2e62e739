// A video-servo iris lens: it closes until the signal that it is given stands at its reference.
#pragma once

#include "models/imaging/scene/light.hpp"

namespace camsim::imaging {

/// From `now` on, the iris lets through the share `iris` of the light.
void set_iris(Light& light, Time now, double iris);

/// Moves the iris one step towards where the CCD's mean output would be at the reference. Call it
/// once a field, with that output.
void drive_iris_lens(Light& light, Time now, double signal_millivolts);
/// Opens the iris fully, from `now` on.
void open_iris_lens(Light& light, Time now);

}  // namespace camsim::imaging
