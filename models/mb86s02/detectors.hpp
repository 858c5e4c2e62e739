// The sums over the AGC's and the AWB's windows, and over each line for the flicker detector.
#pragma once

#include "models/mb86s02/stages.hpp"
#include "models/mb86s02/statistics.hpp"

namespace camsim::mb86s02 {

class Detectors {
 public:
  void begin_frame(const Registers& registers);

  void take_codes(int line, const ByteLine& codes);
  void take_colours(int line, const ColourLine& rgb, const ColourLine& encoded);

  const Statistics& statistics() const { return statistics_; }

 private:
  Window agc_{}, awb_{};  // In the array's columns.
  int blue_limit_ = 0, red_limit_ = 0;
  Statistics statistics_;
};

}  // namespace camsim::mb86s02
