#include "sim/wave/chart/difference_chart.hpp"

#include <algorithm>
#include <memory>

#include "sim/base/error.hpp"
#include "sim/wave/chart/chart.hpp"

namespace camsim::wave {
namespace {

/// Feeds one file into its rows, and reads no further than the chart goes.
void draw_side(const Path& path, Time origin, Time until, const std::vector<int>& wires,
               const std::vector<int>& rows, bool with_lines, Chart& chart) {
  const auto reader = open_waveform(path);
  std::vector<int> all = wires;
  if (with_lines) Locator::add_wires(*reader, all);
  Locator locator({});
  Edges edges(*reader, all);
  for (; edges.peek() != nullptr && edges.peek()->at - origin < until; edges.pop()) {
    const Edge& edge = *edges.peek();
    const int role = edge.pin - static_cast<int>(wires.size());
    if (role < 0) {
      chart.add_edge(rows[edge.pin], edge.at - origin, edge.level);
      continue;
    }
    locator.follow(role, edge);
    if (role == 0 && edge.falls())
      chart.add_line_start(edge.at - origin, locator.place(edge.at).line);
  }
}

}  // namespace

std::string chart_of_difference(const Path& first, const Path& second, const DiffResult& result) {
  constexpr std::size_t most_pins = 10;
  const Finding* finding =
      result.differing.empty() ? nullptr : &result.differing.front().findings.front();
  const Time centre = finding != nullptr ? finding->first.at : Time();
  const Time size = finding != nullptr ? finding->size : Time();
  const Time reach = size == Time::zero() ? Time(100us) : size < 1us ? 60 * size : 3 * size;
  const Time until = std::min(centre + size + reach, result.compared);
  Chart chart(result.same() ? "no difference" : result.describe().front(),
              std::max(centre - reach, Time()), until);
  if (finding != nullptr) chart.mark(centre, centre + size);

  // The pins that differ, from both files; then, as far as there is room, the others from one.
  std::vector<int> wires[2];
  std::vector<int> rows[2];
  const auto add = [&](const Pairing::Pair& pair, int side, std::string_view suffix) {
    wires[side].push_back(pair.wires[side]);
    rows[side].push_back(chart.add_row(pair.name + std::string(suffix), side == 1));
  };
  for (const DiffResult::Pin& pin : result.differing) {
    if (wires[0].size() == most_pins) break;
    const auto& pair = *std::ranges::find(result.pairing.pairs, pin.name, &Pairing::Pair::name);
    add(pair, 0, " (A)");
    add(pair, 1, " (B)");
  }
  for (const Pairing::Pair& pair : result.pairing.pairs) {
    const bool differs =
        std::ranges::count(result.differing, pair.name, &DiffResult::Pin::name) > 0;
    if (!differs && wires[0].size() < most_pins) add(pair, 0, "");
  }
  draw_side(first, result.origins[0], until, wires[0], rows[0], true, chart);
  draw_side(second, result.origins[1], until, wires[1], rows[1], false, chart);
  return chart.to_svg(result.locator, result.slack);
}

}  // namespace camsim::wave
