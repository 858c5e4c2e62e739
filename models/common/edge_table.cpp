#include "models/common/edge_table.hpp"

#include <algorithm>
#include <set>

namespace camsim {

EdgeTable::EdgeTable(PinMask idle, std::span<const Pulse> pulses, int line_clocks) {
  std::set<int> clocks{0};
  for (const Pulse& pulse : pulses) clocks.insert({pulse.start, pulse.end});
  for (const int clock : clocks) {
    if (clock < 0 || clock >= line_clocks) continue;
    PinMask active = 0;
    for (const Pulse& pulse : pulses) {
      if (pulse.start <= clock && clock < pulse.end) active |= pulse.pins;
    }
    if (edges_.empty() || edges_.back().levels != (idle ^ active)) {
      edges_.push_back({clock, idle ^ active});
    }
  }
}

std::span<const EdgeTable::Edge> EdgeTable::from(int clock) const {
  return {std::ranges::upper_bound(edges_, clock, {}, &Edge::clock) - 1, edges_.end()};
}

}  // namespace camsim
