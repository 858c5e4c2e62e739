// The pattern generator of CAT10, which takes the picture's place just ahead of the encoder.
#pragma once

#include "models/imaging/output/analogue_frame.hpp"
#include "models/mcb100/parameters.hpp"

namespace camsim::mcb100 {

void draw_pattern(const Parameters& parameters, int black, int row, imaging::AnalogueFrame& frame);

}  // namespace camsim::mcb100
