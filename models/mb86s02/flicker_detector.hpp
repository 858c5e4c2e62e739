// Tells 50 Hz light from 60 Hz light. At 15 and 30 frames a second the rolling shutter turns both
// into bands, but only those of 50 Hz light move from one frame to the next.
#pragma once

#include <array>

#include "models/mb86s02/agc.hpp"

namespace camsim::mb86s02 {

class FlickerDetector {
 public:
  /// Begins a new detection.
  void restart(Registers& registers);
  /// Judges a frame that has ended, and keeps FMD.BUSY and FMD.IS_50HZ up to date.
  void update(Registers& registers, const Statistics& frame, double frame_hertz);
  /// Leaves out the coming frame, whose uneven exposure would pass for bands in it and in the next.
  void ignore_next_frame() { blind_frames_ = 2; }

  /// The exposures that show 50 Hz flicker best during detection, and that hide flicker after it.
  static ExposureSteps exposure_steps(const Registers& registers, double frame_hertz);

 private:
  bool shows_50_hertz(const Registers& registers, const Statistics& frame,
                      double frame_hertz) const;
  double moving_band_depth(const Statistics& frame, double period, int black) const;

  std::array<int, frame_lines> previous_{};
  int frames_ = 0;
  int sightings_ = 0;
  int blind_frames_ = 0;
};

}  // namespace camsim::mb86s02
