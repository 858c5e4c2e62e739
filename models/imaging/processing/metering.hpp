// The five windows over the detector's grid, by which a camera favours its subject.
#pragma once

#include <array>

#include "models/imaging/processing/detector.hpp"

namespace camsim::imaging {

/// Window 4, in cells. Windows 0 and 1 are all that is above and below it, and 2 and 3 what is
/// to its left and right.
struct CentreWindow {
  int left = 5, top = 5, width = 5, height = 5;

  constexpr int window_at(int column, int row) const {
    if (row < top) return 0;
    if (row >= top + height) return 1;
    return column < left ? 2 : column >= left + width ? 3 : 4;
  }
};

/// With no weight anywhere, the plain mean.
double weighted_luma(const FieldStatistics& field, const CentreWindow& centre,
                     const std::array<int, 5>& weights);

/// The mean of the cells that are no brighter than the whole, wherever they are.
double shadow_luma(const FieldStatistics& field);

}  // namespace camsim::imaging
