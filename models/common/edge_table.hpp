// What a timing generator does in one kind of line, in clock counts.
#pragma once

#include <span>
#include <vector>

#include "models/common/pins.hpp"

namespace camsim {

/// `pins` leave their idle level at clock `start` and return to it at clock `end`.
struct Pulse {
  PinMask pins;
  int start;
  int end;

  bool operator==(const Pulse&) const = default;
};

class EdgeTable {
 public:
  struct Edge {
    int clock;
    PinMask levels;
  };

  /// Makes the table of a line in which the pins are at `idle` outside their pulses. Pulses may
  /// overlap, and are cut at the ends of the line.
  EdgeTable(PinMask idle, std::span<const Pulse> pulses, int line_clocks);

  /// Returns the edge that set the levels at `clock`, and all after it. `clock` must not be
  /// negative.
  std::span<const Edge> from(int clock) const;

 private:
  std::vector<Edge> edges_;
};

}  // namespace camsim
