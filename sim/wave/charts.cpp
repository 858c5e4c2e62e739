#include "sim/wave/charts.hpp"

#include <algorithm>
#include <memory>

#include "sim/base/error.hpp"
#include "sim/wave/chart.hpp"
#include "sim/wave/pulses.hpp"
#include "sim/wave/roles.hpp"

namespace camsim::wave {
namespace {

/// A chart needs its length before its first edge, so they are drafted as a .pulses file.
class ChartWriter : public Writer {
 public:
  ChartWriter(const Path& path, const Layout& layout) : file_(path), layout_(layout) {
    Layout drafted = layout;
    if (layout.ruler && !is_high(Layout{.pins = layout.pins}.mask(), layout.ruler->hd_bit)) {
      drafted.pins.push_back({"HD", layout.ruler->hd_bit});
    }
    draft_ = create_pulses(scratch_.path() / "draft", drafted);
  }

  void take(std::span<const Sample> samples) override { draft_->take(samples); }

  void finish(Time end) override {
    draft_->finish(end);
    const auto reader = open_pulses(scratch_.path() / "draft");
    Chart chart(fmt::format("{}, from {}", layout_.title, to_string(layout_.origin)), {},
                end - layout_.origin);
    std::vector<int> wires = wires_for(*reader, {"HD"}, {});
    for (const Layout::Pin& pin : layout_.pins) wires.push_back(chart.add_row(pin.name));

    Locator locator(reader->clock_hertz());
    int line = layout_.ruler ? layout_.ruler->first_line : 0;
    for_each_edge(*reader, wires, "drawing", [&](const Edge& edge) {
      // A level at the very start is no edge, and so begins no pulse that could be measured.
      const Time at = edge.was == Level::unknown ? -Time(1) : edge.at;
      if (edge.pin > 0) return chart.add_edge(edge.pin - 1, at, edge.level);
      locator.follow(0, edge);
      if (!layout_.ruler) return;
      if (edge.falls()) line = line % layout_.ruler->lines_per_frame + 1;
      if (edge.falls() || edge.was == Level::unknown) chart.add_line_start(at, line);
    });
    file_.write(chart.to_svg(locator, 2 * reader->resolution()));
    file_.commit();
  }

 private:
  AtomicFile file_;
  Layout layout_;
  TemporaryFolder scratch_;
  std::unique_ptr<Writer> draft_;
};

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

std::unique_ptr<Writer> create_chart(const Path& path, const Layout& layout) {
  return std::make_unique<ChartWriter>(path, layout);
}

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
