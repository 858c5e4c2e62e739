#include "models/imaging/processing/detector.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "models/imaging/processing/processing_kernels.hpp"

namespace camsim::imaging {
namespace {

/// Squares favour one steep edge over the same edge spread out.
double mean_square_step(const std::int16_t* y, int width) {
  constexpr int reach = 2;
  const int sum = sum_squared_steps(y, y + reach, width - reach);
  return 1.0 * sum / (width - reach) / standard_level / standard_level;
}

}  // namespace

double FieldStatistics::mean_luma() const {
  double sum = 0;
  for (const auto& row : luma) sum = std::accumulate(row.begin(), row.end(), sum);
  return sum / (detector_grid * detector_grid);
}

Detector::Detector(int width, int lines_per_field)
    : cell_height_((lines_per_field - 3) / detector_grid), columns_(width / 2) {}

void Detector::begin_field(const DetectorSettings& settings) {
  settings_ = settings;
  growing_ = {.black = {0, 0}};
  lines_ = lines_in_row_ = 0;
  std::ranges::fill(columns_, 0);
}

void Detector::add(int line, const PrimaryLine& primaries, std::array<int, 2> black) {
  const int width = primaries.y.width();
  const std::int16_t* y = primaries.y.data();
  add_to_sums(y, width, columns_.data());
  const PrimarySums sums = sum_primaries(primaries, settings_.darkest, settings_.brightest);
  for (int c = 0; c < 3; ++c) growing_.primaries[c] += sums.primaries[c];
  growing_.share_in_range += 1.0 * sums.pixels / width;
  for (int n = 0; n < 2; ++n) growing_.black[n] += black[n] / 16.0;
  if (settings_.measures_contrast) growing_.contrast += mean_square_step(y, width);
  ++lines_;
  ++lines_in_row_;
  if ((line + line_step) / cell_height_ != line / cell_height_) end_grid_row(line / cell_height_);
}

void Detector::end_grid_row(int row) {
  if (settings_.mirrored) std::ranges::reverse(columns_);
  const auto edge = [&](int cell) {
    const int first =
        std::min(settings_.first_column / 2, static_cast<int>(columns_.size()) - detector_grid);
    return columns_.begin() + first + (std::ssize(columns_) - first) * cell / detector_grid;
  };
  for (int cell = 0; cell < detector_grid; ++cell) {
    const auto samples = static_cast<double>((edge(cell + 1) - edge(cell)) * lines_in_row_);
    growing_.luma[row][cell] =
        std::accumulate(edge(cell), edge(cell + 1), 0) / samples / standard_level;
  }
  std::ranges::fill(columns_, 0);
  lines_in_row_ = 0;
  if (row < detector_grid - 1) return;
  growing_.share_in_range /= lines_;
  growing_.contrast /= lines_;
  for (double& level : growing_.black) level /= lines_;
  finished_ = growing_;
}

}  // namespace camsim::imaging
