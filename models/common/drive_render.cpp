#include "models/common/drive_render.hpp"

#include <array>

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

}  // namespace camsim
