// Automatic gain control: exposure lines first, and gain for what they cannot give.
#pragma once

#include "models/mb86s02/processor.hpp"

namespace camsim::mb86s02 {

struct Exposure {
  int lines = 0;
  int decibels = 0;
};

/// Exposures of `offset` plus a whole number of periods, in lines. With no period, any exposure.
struct ExposureSteps {
  double period = 0;
  double offset = 0;
};

class Agc {
 public:
  void reset(const Registers& registers);

  /// Returns the exposure for the frame that is starting.
  Exposure exposure(const Registers& registers) const;

  /// Stores A_AVRG.
  void update(Registers& registers, const Statistics& frame, ExposureSteps preferred);

 private:
  void divide(const Registers& registers, ExposureSteps preferred);

  double demand_ = 0;  // Lines times gain.
  Exposure automatic_;
  bool moving_ = false;
  int frames_skipped_ = 0;
};

}  // namespace camsim::mb86s02
