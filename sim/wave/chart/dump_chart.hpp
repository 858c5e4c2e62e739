// A chart of any stretch of a waveform file.
#pragma once

#include "sim/wave/chart/chart.hpp"
#include "sim/wave/judge/request.hpp"

namespace camsim::wave {

using RowOfWire = std::function<std::string(int wire)>;

struct ChartOptions {
  std::string title = {};
  bool dimensions_pulses = true;
  bool splits_vectors = false;  ///< Each bit gets a row.
  /// Called last, to add dimensions. `row_of` names the row that shows a wire, or gives "".
  std::function<void(Chart&, const RowOfWire& row_of)> annotate = {};
};

/// Reads the file once. The rows are in the order of `request.pins`, or else in the file's. What
/// cannot be drawn is logged. Throws InputError, with advice, if there would be too many rows.
Chart chart_of_dump(const Path& path, const Request& request, const ChartOptions& options);

}  // namespace camsim::wave
