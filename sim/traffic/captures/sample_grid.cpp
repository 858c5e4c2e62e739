#include "sim/traffic/captures/sample_grid.hpp"

#include <algorithm>
#include <cmath>

#include "sim/base/duration.hpp"

namespace camsim::traffic {
namespace {

/// Goes from the shortest length up, so that each one makes the step exact enough for the next.
std::optional<double> refined_step(const std::vector<double>& lengths, double step, double slack) {
  double error = 2 * slack;
  for (const double length : lengths) {
    const double steps = std::round(length / step);
    const double allowed = slack + steps * error;
    if (allowed > step / 3) break;
    if (steps == 0 || std::abs(length - steps * step) > allowed) return std::nullopt;
    step = length / steps;
    error = slack / steps;
  }
  return step;
}

}  // namespace

std::optional<Time> grid_of(std::vector<Time> intervals, Time tick) {
  const double slack = picoseconds(std::max<Time>(tick, 1ns));
  std::ranges::sort(intervals);
  std::vector<double> lengths;
  double least_step = 1e30;
  for (const Time interval : intervals) {
    const double step = picoseconds(interval) - (lengths.empty() ? 0 : lengths.back());
    if (step <= 2 * slack) continue;
    lengths.push_back(picoseconds(interval));
    least_step = std::min(least_step, step);
  }
  if (lengths.size() < 6) return std::nullopt;
  for (int parts = 1; parts <= 8 && least_step / parts > 9 * slack; ++parts) {
    if (const auto step = refined_step(lengths, least_step / parts, slack))
      return Time(std::llround(*step));
  }
  return std::nullopt;
}

}  // namespace camsim::traffic
