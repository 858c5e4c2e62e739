// A video-servo iris lens: it closes until the signal that it is given stands at its reference.
#pragma once

#include "models/imaging/scene/light.hpp"

namespace camsim::imaging {

/// To the share of the light that it lets through, from now on.
void set_iris(Light& light, Time now, double iris);

/// Call once a field.
void drive_iris_lens(Light& light, Time now, double signal_millivolts);
void open_iris_lens(Light& light, Time now);

}  // namespace camsim::imaging
