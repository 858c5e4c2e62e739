#include "sim/wave/chart/dump_chart.hpp"

#include "sim/base/log.hpp"
#include "sim/wave/chart/feed.hpp"
#include "sim/wave/chart/row_choice.hpp"
#include "sim/wave/judge/roles.hpp"

namespace camsim::wave {

Chart chart_of_dump(const Path& path, const Request& request, const ChartOptions& options) {
  const auto reader = open_waveform(path, request.reading);
  const RowChoice choice = choose_rows(*reader, request, options.splits_vectors);
  const Window window = request.window(path);

  Chart chart(options.title, window.from, window.to);
  std::vector<RowSource> sources;
  for (const auto& [name, wires, kind] : choice.rows) {
    const bool is_bus = wires.size() > 1 || kind == Signal::Kind::value;
    sources.push_back({is_bus ? chart.add_bus_row(name) : chart.add_row(name), wires, kind});
  }
  const Locator locator = feed_chart(chart, *reader, sources, {choice.raster_wires});
  window.require_within(*reader);
  for (const std::string& note : notes_on_omissions(*reader, choice.selection)) log_info(note);

  const Time end = std::min(window.to, reader->end());
  // A simulation that turned its dump on late would be drawn mostly as x.
  const Time first = chart.first_known();
  const bool starts_late = !request.from && first > end / 2 && first < end;
  chart.set_window(starts_late ? first : window.from, end);
  if (options.dimensions_pulses)
    chart.dimension_pulses(labels_in_raster(locator, 2 * reader->resolution()));
  if (!options.annotate) return chart;
  options.annotate(chart, [&](int wire) {
    for (const RowChoice::Row& row : choice.rows) {
      for (const int own : row.wires) {
        if (own == wire || own == reader->inverse_of(wire)) return row.name;
      }
    }
    return std::string();
  });
  return chart;
}

}  // namespace camsim::wave
