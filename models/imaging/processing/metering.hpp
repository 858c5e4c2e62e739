// The five windows over the detector's grid, by which a camera favours its subject.
#pragma once

#include <array>

#include "models/imaging/processing/detector.hpp"

namespace camsim::imaging {

/// Window 4, in cells. Windows 0 and 1 are all that is above and below it, and 2 and 3 what is
/// to its left and right.
struct CentreWindow {
  int left = 5, top = 5, width = 5, height = 5;

  /// The number, from 0 to 4, of the window that a cell lies in.
  constexpr int window_at(int column, int row) const {
    if (row < top) return 0;
    if (row >= top + height) return 1;
    return column < left ? 2 : column >= left + width ? 3 : 4;
  }
};

/// The mean Y of the cells, each with the weight of its window. If no cell has a weight, it is the
/// plain mean.
double weighted_luma(const FieldStatistics& field, const CentreWindow& centre,
                     const std::array<int, 5>& weights);

/// The mean Y of the cells that are no brighter than the field's mean, wherever they are.
double shadow_luma(const FieldStatistics& field);

}  // namespace camsim::imaging
