#include "sim/wave/chart/difference_chart.hpp"

#include <algorithm>
#include <memory>

#include "sim/base/error.hpp"
#include "sim/wave/chart/chart.hpp"

namespace camsim::wave {
namespace {

/// Feeds one file into its rows, and reads no further than the chart goes.
void draw_side(const std::unique_ptr<Reader>& reader, Time origin, Time until,
               const std::vector<int>& wires, const std::vector<int>& rows, bool with_lines,
               Chart& chart) {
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

std::string chart_of_difference(const DiffResult& result, const ReadOptions& reading) {
  constexpr std::size_t most_pins = 10;
  const DiffResult::Pin* first = result.differing.empty() ? nullptr : &result.differing.front();
  const Time centre = first != nullptr ? first->first().at : result.start;
  const Time size = first != nullptr && !first->findings.empty() ? first->findings[0].size : Time();
  const Time reach = size == Time::zero() ? Time(100us) : size < 1us ? 60 * size : 3 * size;
  const Time until = std::min(centre + size + reach, result.end);
  Chart chart(result.same() ? "no difference" : result.describe().front(),
              std::max(centre - reach, result.start), until);
  if (first != nullptr) chart.mark(centre, centre + size);

  // The pins that differ, from both files; then, as far as there is room, the others from one.
  std::vector<int> wires[2];
  std::vector<int> rows[2];
  const auto add = [&](const Pairing::Pair& pair, int side, std::string_view suffix) {
    if (pair.kind != Signal::Kind::logic) return;
    wires[side].push_back(pair.wires[side]);
    rows[side].push_back(chart.add_row(pair.name + std::string(suffix), side == 1));
  };
  std::vector<bool> differs(result.pairing.pairs.size());
  for (const DiffResult::Pin& pin : result.differing) {
    if (wires[0].size() == most_pins) break;
    const auto& pair = result.pairing.pairs[pin.pair];
    differs[pin.pair] = true;
    add(pair, 0, " (A)");
    add(pair, 1, " (B)");
  }
  for (std::size_t n = 0; n < differs.size() && wires[0].size() < most_pins; ++n) {
    if (!differs[n]) add(result.pairing.pairs[n], 0, "");
  }
  for (const int side : {0, 1}) {
    draw_side(open_waveform(result.files[side]->path(), reading), result.origins[side], until,
              wires[side], rows[side], side == 0, chart);
  }
  return chart.to_svg(result.locator, result.slack);
}

}  // namespace camsim::wave
