#include "sim/wave/writers/chart_writer.hpp"

#include <fmt/format.h>

#include "sim/wave/chart/feed.hpp"
#include "sim/wave/chart/lettering.hpp"

namespace camsim::wave {
namespace {

/// Its ticks are picoseconds, so a chart is exact whatever the timescale.
class ChartWriter : public MomentWriter {
 public:
  ChartWriter(const Path& path, const Layout& layout)
      : MomentWriter(with_hd(layout), Time(1)),
        file_(path),
        layout_(layout),
        chart_(fmt::format("{}, from {}", layout.title, with_micro_sign(to_string(layout.origin))),
               {}, never),
        locator_(layout.clock_hertz),
        line_(layout.ruler ? layout.ruler->first_line : 0) {
    for (const Layout::Pin& pin : layout.pins) chart_.add_row(pin.name);
  }

 private:
  /// HD numbers the lines, also where it has no row.
  static Layout with_hd(Layout layout) {
    if (layout.ruler) layout.pins.push_back({"HD", layout.ruler->hd_bit});
    return layout;
  }

  void write_moment(Tick tick, PinMask levels, PinMask changed) override {
    const Time at(tick);
    const auto level = [&](int bit) { return is_high(levels, bit) ? Level::high : Level::low; };
    for (int row = 0; row < std::ssize(layout_.pins); ++row) {
      const int bit = layout_.pins[row].bit;
      if (is_high(changed, bit)) chart_.add_edge(row, at, level(bit));
    }
    if (!layout_.ruler || !is_high(changed, layout_.ruler->hd_bit)) return;
    const Edge edge{at, 0, level(layout_.ruler->hd_bit), hd_};
    hd_ = edge.level;
    locator_.follow(0, edge);
    if (edge.falls()) line_ = line_ % layout_.ruler->lines_per_frame + 1;
    if (edge.falls() || edge.was == Level::unknown)
      chart_.add_line_start(edge.falls() ? at : -Time(1), line_);
  }

  void close(Tick end) override {
    chart_.set_window({}, Time(end));
    chart_.dimension_pulses(labels_in_raster(locator_, Time(20)));
    file_.write(chart_.to_svg());
    file_.commit();
  }

  AtomicFile file_;
  Layout layout_;
  Chart chart_;
  Locator locator_;
  int line_;
  Level hd_ = Level::unknown;
};

}  // namespace

std::unique_ptr<Writer> create_chart(const Path& path, const Layout& layout) {
  return std::make_unique<ChartWriter>(path, layout);
}

}  // namespace camsim::wave
