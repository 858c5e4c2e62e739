#include "models/common/drive_render.hpp"

#include <array>

#include "models/common/repeat.hpp"

namespace camsim {

PinMask DriveLine::levels(Tick quarter) const {
  const PinMask slow = table->from(static_cast<int>(quarter / 4 - start)).front().levels;
  return slow | forced_high |
         drive::pixel_levels(static_cast<int>(quarter % 4), is_high(slow, drive::h_pause));
}

void DriveLine::render(const Clock& quarters, Time from, Time to, PinMask pins,
                       std::vector<Sample>& out) const {
  Tick quarter = quarters.tick_at(from);
  const Tick end = quarters.tick_at(to - Time(1)) + 1;
  const auto edges = table->from(static_cast<int>(quarter / 4 - start));
  const std::size_t first = out.size();

  if ((pins & drive::pixel_rate_pins) == 0) {
    out.push_back({from, (edges.front().levels | forced_high) & pins});
    for (const EdgeTable::Edge& edge : edges.subspan(1)) {
      const Tick at = 4 * (start + edge.clock);
      if (at >= end) break;
      const PinMask wanted = (edge.levels | forced_high) & pins;
      if (wanted != out.back().levels) out.push_back({quarters.time_of(at), wanted});
    }
    return;
  }

  out.resize(first + static_cast<std::size_t>(end - quarter));
  Sample* sample = &out[first];
  Clock::Stepper time(quarters, quarter);
  for (std::size_t n = 0; quarter < end; ++n) {
    const bool paused = is_high(edges[n].levels, drive::h_pause);
    std::array<PinMask, 4> cycle{};
    for (int phase = 0; phase < 4; ++phase) {
      cycle[phase] = (edges[n].levels | forced_high | drive::pixel_levels(phase, paused)) & pins;
    }
    const Tick until = n + 1 < edges.size() ? std::min(end, 4 * (start + edges[n + 1].clock)) : end;
    for (; quarter < until; ++quarter, time.step()) *sample++ = {time.time(), cycle[quarter & 3]};
  }
  out[first].at = from;
}

void DriveLine::play(const Clock& quarters, Time from, Time to, PinMask pins, SampleSink& sink,
                     std::vector<Sample>& scratch) const {
  const auto play_samples = [&](Time begin, Time end) {
    scratch.clear();
    render(quarters, begin, end, pins, scratch);
    sink.take(scratch);
  };
  if ((pins & drive::pixel_rate_pins) == 0) return play_samples(from, to);
  const Tick first_clock = (quarters.tick_at(from - Time(1)) + 4) / 4;
  const Tick last_quarter = quarters.tick_at(to - Time(1));
  const Tick end_clock = (last_quarter + 1) / 4;
  if (end_clock <= first_clock) return play_samples(from, to);

  if (const Time first = quarters.time_of(4 * first_clock); from < first) play_samples(from, first);
  play_clocks(quarters, first_clock, end_clock, pins, sink);
  // If no quarter is left to end with, the last one comes again.
  play_samples(quarters.time_of(std::min(4 * end_clock, last_quarter)), to);
}

void DriveLine::play_clocks(const Clock& quarters, Tick first, Tick end, PinMask pins,
                            SampleSink& sink) const {
  const Period quarter = Period::of(quarters, 1);
  std::array<Repeat::Step, 4> cycle{};
  Repeat repeat{cycle, Period::of(quarters, 4), 0};
  ExactTime at{quarters.time_of(4 * first), quarters.rest_of(4 * first)};
  const PinMask shown = (pins & ~forced_high) | mask_of(drive::h_pause);
  const auto edges = table->from(static_cast<int>(first - start));
  for (auto edge = edges.begin(); first < end; first += repeat.passes) {
    const PinMask slow = edge->levels;
    while (edge != edges.end() && ((edge->levels ^ slow) & shown) == 0) ++edge;
    const Tick until = edge != edges.end() ? std::min(end, start + edge->clock) : end;
    repeat.passes = static_cast<int>(until - first);
    for (int phase = 0; phase < 4; ++phase) {
      cycle[phase] = {
          phase == 0 ? at : quarter.after(cycle[phase - 1].at),
          (slow | forced_high | drive::pixel_levels(phase, is_high(slow, drive::h_pause))) & pins};
    }
    sink.take_repeat(repeat);
    at = repeat.period.after(at, repeat.passes);
  }
}

}  // namespace camsim
