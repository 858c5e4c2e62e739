#include "sim/wave/writers/chart_writer.hpp"

#include "sim/base/error.hpp"
#include "sim/wave/chart/chart.hpp"
#include "sim/wave/judge/roles.hpp"
#include "sim/wave/readers/pulses_reader.hpp"
#include "sim/wave/writers/pulses_writer.hpp"

namespace camsim::wave {
namespace {

/// A chart needs its length before its first edge, so they are drafted as a .pulses file.
class ChartWriter : public Writer {
 public:
  ChartWriter(const Path& path, const Layout& layout) : file_(path), layout_(layout) {
    Layout drafted = layout;
    if (layout.ruler && !is_high(layout.shown(), layout.ruler->hd_bit)) {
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

}  // namespace

std::unique_ptr<Writer> create_chart(const Path& path, const Layout& layout) {
  return std::make_unique<ChartWriter>(path, layout);
}

}  // namespace camsim::wave
