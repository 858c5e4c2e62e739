#include "models/imaging/metering.hpp"

#include <array>

namespace camsim::imaging {

double weighted_luma(const FieldStatistics& field, const CentreWindow& centre,
                     const std::array<int, 5>& weights) {
  double sum = 0;
  int total = 0;
  for (int row = 0; row < detector_grid; ++row) {
    for (int column = 0; column < detector_grid; ++column) {
      const int weight = weights[centre.window_at(column, row)];
      sum += weight * field.luma[row][column];
      total += weight;
    }
  }
  return total > 0 ? sum / total : field.mean_luma();
}

}  // namespace camsim::imaging
