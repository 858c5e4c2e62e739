#include "sim/wave/chart/feed.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "sim/base/progress.hpp"

namespace camsim::wave {
namespace {

/// Whether lines can be numbered from this edge on: VD falls, or the file has begun with VD low and
/// within a pulse of HD. Any other file begins at an unknown line.
bool shows_field_start(const Edge& edge, const Locator& locator) {
  constexpr int hd_pin = 0;
  constexpr int vd_pin = 1;
  constexpr Time longest_hd_pulse = 12us;
  if (edge.pin == vd_pin) return edge.falls();
  const Place place = locator.place(edge.at);
  return edge.pin == hd_pin && edge.rises() && locator.last_hd_fall() == never && place.field > 0 &&
         edge.at - place.line_start < longest_hd_pulse;
}

}  // namespace

Locator feed_chart(Chart& chart, Reader& reader, const std::vector<RowSource>& sources,
                   const FeedOptions& options) {
  std::vector<int> wires = options.raster_wires;
  wires.resize(Locator::pin_count, -1);
  std::vector<std::size_t> source_of_pin(wires.size());
  std::vector<std::size_t> first_pins;
  for (const RowSource& source : sources) {
    first_pins.push_back(wires.size());
    wires.insert(wires.end(), source.wires.begin(), source.wires.end());
    source_of_pin.resize(wires.size(), first_pins.size() - 1);
    if (source.kind == Signal::Kind::value) reader.keep_values(source.wires[0]);
    if (source.kind == Signal::Kind::event) chart.set_first_level(source.row, Level::low);
  }
  const auto chart_time = [&](Time at) { return options.chart_time ? options.chart_time(at) : at; };

  std::vector<Level> levels(wires.size(), Level::unknown);
  std::unordered_map<int, std::string> values;
  std::vector<std::size_t> changed;
  std::vector<std::uint8_t> is_changed(sources.size());
  const auto draw_changes = [&](Time at) {
    for (const std::size_t n : changed) {
      const auto& [row, own_wires, kind] = sources[n];
      if (kind == Signal::Kind::value) {
        // Its first letter only marks its type.
        const std::string& value = values[own_wires[0]];
        chart.add_value(row, at, value.empty() ? value : value.substr(1));
      } else if (kind == Signal::Kind::event) {
        chart.add_edge(row, at, Level::high);
        chart.add_edge(row, at, Level::low);
      } else if (own_wires.size() == 1) {
        chart.add_edge(row, at, levels[first_pins[n]]);
      } else {
        chart.add_bits(row, at, std::span(levels).subspan(first_pins[n], own_wires.size()));
      }
      is_changed[n] = 0;
    }
    changed.clear();
  };

  Progress progress("drawing");
  Locator locator(reader.clock_hertz());
  bool knows_lines = false;
  Edges edges(reader, wires);
  edges.on_glitch([&](const Glitch& glitch) {
    if (glitch.pin >= Locator::pin_count)
      chart.add_glitch(sources[source_of_pin[glitch.pin]].row, chart_time(glitch.at));
  });
  for (Tick count = 1; edges.peek() != nullptr; ++count) {
    const Time moment = edges.peek()->at;
    const Time at = chart_time(moment);
    if (at > chart.to()) break;
    // What changed before the chart is drawn only once, as the rows' first levels.
    if (at >= chart.from()) draw_changes(Time::min());
    for (auto& given = reader.values(); !given.empty() && given.front().at <= moment;
         given.pop_front())
      values[given.front().wire] = std::move(given.front().text);

    for (; edges.peek() != nullptr && edges.peek()->at == moment; edges.pop()) {
      const Edge& edge = *edges.peek();
      if (edge.pin >= Locator::pin_count) {
        levels[edge.pin] = edge.level;
        const std::size_t source = source_of_pin[edge.pin];
        if (std::exchange(is_changed[source], 1) == 0) changed.push_back(source);
        continue;
      }
      locator.follow(edge.pin, edge);
      const Place place = locator.place(moment);
      knows_lines = knows_lines || shows_field_start(edge, locator);
      if (knows_lines && place.line > 0)
        chart.add_line_start(chart_time(place.line_start), place.line);
    }
    if (at >= chart.from()) draw_changes(at);
    if (count % (1 << 16) == 0) progress.show(reader.progress());
  }
  draw_changes(Time::min());
  return locator;
}

Chart::PulseLabels labels_in_raster(const Locator& locator, Time slack) {
  return {slack, [locator, slack](Time length) { return locator.length(length, slack); }};
}

}  // namespace camsim::wave
