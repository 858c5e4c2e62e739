#include "models/imaging/processing/metering.hpp"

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

double shadow_luma(const FieldStatistics& field) {
  const double mean = field.mean_luma();
  double sum = 0;
  int count = 0;
  for (const auto& row : field.luma) {
    for (const double cell : row) {
      if (cell > mean) continue;
      sum += cell;
      ++count;
    }
  }
  return count > 0 ? sum / count : mean;
}

}  // namespace camsim::imaging
