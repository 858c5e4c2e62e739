// Puts a chart's edges on equal steps of time, which is all that WaveDrom can draw.
#pragma once

#include <map>

#include "sim/wave/chart/chart.hpp"

namespace camsim::wave {

struct StepGrid {
  static constexpr int most_steps = 512;

  /// Finds a step that all edges and dimensions lie on, or else rounds them to one. Their order
  /// stays, and no two edges of a row share a step. Throws InputError, with advice, if
  /// `most_steps` are too few for that.
  static StepGrid fit(const Chart& chart, const std::vector<Chart::Row>& rows);

  Time origin;  ///< The time of step 0.
  double step;  ///< In picoseconds.
  /// The step of each moment that has an edge or ends a dimension.
  std::map<Time, int> steps = {};
  /// How far the worst of those moments is from its step, in picoseconds.
  double error = 0;
};

}  // namespace camsim::wave
