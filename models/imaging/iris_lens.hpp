// A video-servo iris lens: it closes until the signal that it is given stands at its reference.
#pragma once

#include "models/imaging/light.hpp"

namespace camsim::imaging {

/// Call once a field.
void drive_iris_lens(Light& light, Time now, double signal_millivolts);
void open_iris_lens(Light& light, Time now);

}  // namespace camsim::imaging
