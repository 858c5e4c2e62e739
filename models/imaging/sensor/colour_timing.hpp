#pragma once

#include "models/common/shutter_timer.hpp"
#include "models/imaging/colour_camera.hpp"

namespace camsim::imaging {

/// `fit_drive_timing` for a ColourCamera with this CCD.
inline DriveTiming fit_colour_timing(const std::string& prefix, const Television& standard,
                                     Frequency clock, int line_clocks, const CcdGeometry& ccd,
                                     Constants& constants) {
  return fit_drive_timing(
      prefix, standard, clock, line_clocks,
      {ccd.black_right, ccd.dummy_bits, ccd.dummy_bits + ccd.columns(), ccd.rows(), ccd.black_top},
      ColourCamera::line_delay, constants);
}

}  // namespace camsim::imaging
