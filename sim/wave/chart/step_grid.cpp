#include "sim/wave/chart/step_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// The rows that have an edge at each moment.
using RowsByMoment = std::map<Time, std::vector<int>>;

double picoseconds_in(Time time) { return static_cast<double>(time.count()); }

/// Each moment goes to its nearest step, or further on if one of its rows has an edge there.
StepGrid snap_to_steps(const RowsByMoment& moments, std::size_t row_count, Time origin,
                       double step) {
  StepGrid grid{origin, step};
  std::vector<int> first_free(row_count);
  int number = 0;
  for (const auto& [at, rows] : moments) {
    const double offset = picoseconds_in(at - origin);
    number = std::max(number, static_cast<int>(std::lround(offset / step)));
    for (const int row : rows) number = std::max(number, first_free[row]);
    for (const int row : rows) first_free[row] = number + 1;
    grid.steps.emplace_hint(grid.steps.end(), at, number);
    grid.error = std::max(grid.error, std::abs(number * step - offset));
    if (grid.error > 2 * step) break;  // No caller takes such a grid.
  }
  return grid;
}

[[noreturn]] void refuse_as_too_dense(const Chart& chart, const std::vector<Chart::Row>& rows) {
  const Time step = (chart.to() - chart.from()) / StepGrid::most_steps;
  std::vector<std::string> dense;
  for (const Chart::Row& row : rows) {
    const auto& all = row.stretches;
    for (std::size_t n = 1; n + 1 < all.size(); ++n) {
      if (!all[n].is_busy && all[n + 1].start - all[n].start > step) continue;
      dense.push_back(quote(row.name));
      break;
    }
  }
  fail(
      "the edges of {} are too dense for WaveDrom, which gets at most {} steps, here of {}; "
      "choose a shorter stretch with --from and --to, leave pins out with --ignore, or write SVG",
      some_of(dense, 6), StepGrid::most_steps, to_string(step));
}

}  // namespace

StepGrid StepGrid::fit(const Chart& chart, const std::vector<Chart::Row>& rows) {
  RowsByMoment moments;
  for (int row = 0; row < std::ssize(rows); ++row) {
    const auto& all = rows[row].stretches;
    for (std::size_t n = 1; n < all.size(); ++n) {
      if (all[n].is_busy || (n > 1 && all[n].start == all[n - 1].start))
        refuse_as_too_dense(chart, rows);
      moments[all[n].start].push_back(row);
    }
  }
  for (const Dimension& dimension : chart.dimensions()) {
    for (const Time at : {dimension.from, dimension.to})
      moments[std::clamp(at, chart.from(), chart.to())];
  }
  if (moments.size() < 2) moments[chart.from()], moments[chart.to()];

  // The rounded grid: enough steps for a page's width, or as many more as the edges need.
  const double span = picoseconds_in(chart.to() - chart.from());
  std::optional<StepGrid> rounded;
  int count = 120;
  for (; count <= most_steps && !rounded; ++count) {
    StepGrid grid = snap_to_steps(moments, rows.size(), chart.from(), span / count);
    if (grid.error <= 1.5 * grid.step) rounded = std::move(grid);
  }

  // A common step is worth a chart of twice that size.
  const double shortest_step = span / std::min(2 * count, most_steps);
  const Time first = moments.begin()->first;
  Tick divisor = 0;
  for (const auto& moment : moments) divisor = std::gcd(divisor, (moment.first - first).count());
  if (static_cast<double>(divisor) >= shortest_step)
    return snap_to_steps(moments, rows.size(), first, static_cast<double>(divisor));

  // A dump has rounded its clock's edges to ticks, so they have only a nearly common step.
  const double length = picoseconds_in(moments.rbegin()->first - first);
  for (int parts = static_cast<int>(moments.size()) - 1; length / parts >= shortest_step; ++parts) {
    StepGrid grid = snap_to_steps(moments, rows.size(), first, length / parts);
    const auto share_step = [](const auto& a, const auto& b) { return a.second == b.second; };
    if (grid.error <= grid.step / 20 &&
        std::adjacent_find(grid.steps.begin(), grid.steps.end(), share_step) == grid.steps.end())
      return grid;
  }
  if (!rounded) refuse_as_too_dense(chart, rows);
  return *rounded;
}

}  // namespace camsim::wave
