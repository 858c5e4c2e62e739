#include "sim/wave/chart/difference_chart.hpp"

#include <algorithm>

#include "sim/wave/chart/feed.hpp"

namespace camsim::wave {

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
  std::vector<RowSource> sources[2];
  const auto add = [&](const Pairing::Pair& pair, int side, std::string_view suffix) {
    const std::string name = pair.name + std::string(suffix);
    const int row = pair.kind == Signal::Kind::value ? chart.add_bus_row(name, side == 1)
                                                     : chart.add_row(name, side == 1);
    sources[side].push_back({row, {pair.wires[side]}, pair.kind});
  };
  std::vector<bool> differs(result.pairing.pairs.size());
  for (const DiffResult::Pin& pin : result.differing) {
    if (sources[0].size() == most_pins) break;
    const auto& pair = result.pairing.pairs[pin.pair];
    differs[pin.pair] = true;
    add(pair, 0, " (A)");
    add(pair, 1, " (B)");
  }
  for (std::size_t n = 0; n < differs.size() && sources[0].size() < most_pins; ++n) {
    if (!differs[n]) add(result.pairing.pairs[n], 0, "");
  }
  for (const int side : {0, 1}) {
    const auto reader = open_waveform(result.files[side]->path(), reading);
    FeedOptions options{.chart_time = [&](Time at) { return at - result.origins[side]; }};
    if (side == 0) Locator::add_wires(*reader, options.raster_wires);
    feed_chart(chart, *reader, sources[side], options);
  }
  chart.dimension_pulses(labels_in_raster(result.locator, result.slack));
  return chart.to_svg();
}

}  // namespace camsim::wave
