// Tells 50 Hz light from 60 Hz light. At 15 and 30 frames a second the rolling shutter turns both
// into bands, but only those of 50 Hz light move from one frame to the next.
#pragma once

#include <array>

#include "models/mb86s02/processor.hpp"

namespace camsim::mb86s02 {

class FlickerDetector {
 public:
  /// These keep FMD.BUSY and FMD.IS_50HZ.
  void restart(Registers& registers);
  void update(Registers& registers, const Statistics& frame, double frame_hertz);

  /// The light's period in lines, or 0 where exposure is not to follow it.
  static double period_in_lines(const Registers& registers, double frame_hertz);

 private:
  double moving_band_depth(const Statistics& frame, double period, int black) const;

  std::array<int, frame_lines> previous_{};
  int frames_ = 0;
  int sightings_ = 0;
};

}  // namespace camsim::mb86s02
