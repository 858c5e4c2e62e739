// The pattern generator, which takes the CCD's place ahead of the Y and chroma paths (notes 9.15).
#pragma once

#include "models/cxd4103/parameters.hpp"
#include "models/imaging/sensor/front_end.hpp"

namespace camsim::cxd4103 {

void draw_pattern(const Parameters& parameters, int row, int rows, imaging::SignalLine& line);

}  // namespace camsim::cxd4103
