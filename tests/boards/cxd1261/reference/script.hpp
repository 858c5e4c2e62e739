// What happens to the CXD1261's inputs in one lockstep run.
#pragma once

#include <map>

#include "models/cxd1261/inputs.hpp"

namespace camsim::test {

using Input = bool cxd1261::Inputs::*;

struct Script {
  struct Change {
    Input pin;
    bool level;
  };

  cxd1261::Inputs at_power_on;
  Tick clocks = 0;
  /// By quarter clock. The edge of CKIN that starts the quarter does not see the change.
  std::multimap<Tick, Change> changes;

  /// `clock`, which must not be 0, is the first to sample the new level.
  void set(Tick clock, Input pin, bool level) { changes.insert({4 * clock - 1, {pin, level}}); }
  void pulse_low(Tick clock, Input pin, Tick samples);
  /// Shifts in the low `bits` of `word`, one in each clock, and strobes them.
  void send(Tick clock, unsigned word, int bits = 12);
};

/// Changes of every input, crowded around the clocks and widths at which something is decided.
Script random_script(unsigned seed, Tick clocks);

}  // namespace camsim::test
