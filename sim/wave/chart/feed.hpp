// Feeds the rows of a chart from a waveform file.
#pragma once

#include "sim/wave/chart/chart.hpp"
#include "sim/wave/judge/locator.hpp"

namespace camsim::wave {

/// What one row shows of a file.
struct RowSource {
  int row;
  /// A pin's or a value's wire, or the wires of a bus with the most significant first.
  std::vector<int> wires;
  Signal::Kind kind = Signal::Kind::logic;
};

struct FeedOptions {
  /// The wires of `Locator::pin_names`, by which the chart numbers its lines. Empty for none.
  std::vector<int> raster_wires = {};
  /// Turns the file's time into the chart's, where they differ.
  std::function<Time(Time)> chart_time = {};
};

/// Reads the file as far as the chart goes. Returns what the raster's wires showed up to there.
Locator feed_chart(Chart& chart, Reader& reader, const std::vector<RowSource>& sources,
                   const FeedOptions& options);

/// Labels that also give a pulse's length in clocks or lines, where it is within `slack` of those.
Chart::PulseLabels labels_in_raster(const Locator& locator, Time slack);

}  // namespace camsim::wave
