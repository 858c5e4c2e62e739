// Fits a straight line to the lag of one file behind another, without being swayed by its faults.
#pragma once

#include <vector>

namespace camsim::wave {

/// A pair of edges: its time in the first file, and how much later the second has it.
struct Lag {
  double at = 0;
  double lag = 0;
};

/// The line `offset + rate * at`, in the unit of the lags.
struct LagFit {
  double rate = 0;
  double offset = 0;
  /// The standard deviation of the lags that are on the line.
  double deviation = 0;
  /// The longest time without a step that those lags cover.
  double span = 0;
  /// How often the lag jumps, and goes on along a parallel line.
  int steps = 0;
  /// The share of the lags that are within the tolerance of their line.
  double share_on_line = 0;
};

/// By least squares. A step of more than the tolerance gets an offset of its own, and lags further
/// than the tolerance from the line are left out. `lags` are in order of time, and not empty.
LagFit fit_lags(const std::vector<Lag>& lags, double tolerance);

}  // namespace camsim::wave
