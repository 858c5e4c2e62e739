#pragma once

#include <array>

#include "models/mb86s02/geometry.hpp"

namespace camsim::mb86s02 {

/// What the control loops know of a frame.
struct Statistics {
  struct Chroma {
    int blue = 0;  ///< Sums of B-Y and R-Y.
    int red = 0;
    int pixels = 0;
  };

  int luma = 0;
  int luma_pixels = 0;
  Chroma whitish;
  Chroma all;
  std::array<int, frame_lines> line_sums{};  ///< Straight from the ADC.
};

}  // namespace camsim::mb86s02
