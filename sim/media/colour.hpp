#pragma once

#include "models/imaging/plane.hpp"

namespace camsim::media {

/// Red, green and blue from luminance and colour differences, by ITU-R BT.601. Y and the results
/// run from 0 to 1, and are not clipped.
constexpr imaging::Rgb to_rgb(double y, double blue_minus_y, double red_minus_y) {
  return {y + red_minus_y, y - (0.114 * blue_minus_y + 0.299 * red_minus_y) / 0.587,
          y + blue_minus_y};
}

/// How far B-Y moves over the whole range of Cb, and R-Y over that of Cr.
inline constexpr double blue_span = 1.772;
inline constexpr double red_span = 1.402;

}  // namespace camsim::media
