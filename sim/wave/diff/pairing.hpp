// Decides which signal of one file is which of another.
#pragma once

#include "sim/wave/judge/selection.hpp"

namespace camsim::wave {

/// Signals of one file that are not compared, for one reason.
struct Gap {
  int side;
  /// "only in a.vcd"
  std::string why;
  /// None if it is no signal that is missed, but something of them all.
  std::vector<std::string> names;
};

struct Pairing {
  struct Pair {
    std::string name;
    int wires[2];
    const Signal* signals[2];  ///< These last only as long as the readers.
    Signal::Kind kind;
    bool by_tail;  ///< Their scopes differ, and not only at the top.
  };

  /// The selected ones, each two wires once. Pins come before values and events.
  std::vector<Pair> pairs;
  /// Those that were not selected.
  std::vector<Pair> others;
  std::vector<Gap> gaps;

  std::size_t count(Signal::Kind kind) const;
  void add_gap(int side, const std::string& why, const std::string& name);
};

/// Mapped names first, and then as `match_signals` does. Fails if that pairs nothing.
Pairing pair_signals(const Reader& first, const Reader& second, const std::vector<Mapping>& map,
                     const Selection& selection);

}  // namespace camsim::wave
