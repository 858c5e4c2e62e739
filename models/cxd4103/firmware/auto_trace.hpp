// ATW: follows the light slowly, and only while its colour is in an operation frame (notes 9.7.8).
#pragma once

#include <optional>

#include "models/cxd4103/firmware/context.hpp"
#include "models/cxd4103/firmware/operation_frames.hpp"

namespace camsim::cxd4103 {

class AutoTrace {
 public:
  /// Takes and returns the logarithms of the gains, relative to green's.
  imaging::Cast run(Context& context, const Calibration& calibration, imaging::Cast gains);

 private:
  std::optional<imaging::Cast> measure(Context& context);

  bool measuring_highlights_ = false;
  std::optional<imaging::Cast> middle_tones_;
  std::optional<imaging::Cast> highlights_;
  int fields_skipped_ = 0;
  int steps_waited_ = 0;
  bool moving_ = true;
};

}  // namespace camsim::cxd4103
