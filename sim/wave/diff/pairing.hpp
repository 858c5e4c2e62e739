// Decides which signal of one file is which of another.
#pragma once

#include "sim/wave/judge/selection.hpp"

namespace camsim::wave {

/// What is not compared in one file, for one reason.
struct Gap {
  int side;
  /// Such as "only in a.vcd".
  std::string why;
  /// The signals. Empty if the gap is in them all, as when the file's end is missing.
  std::vector<std::string> names;
  /// The signals only lack partners, which a mapping could give them.
  bool is_unpaired = false;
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
  /// The pairs that were not selected.
  std::vector<Pair> others;
  std::vector<Gap> gaps;

  std::size_t count(Signal::Kind kind) const;
  /// Adds `name`, unless it is empty, to the gap with that reason, and returns the gap.
  Gap& add_gap(int side, const std::string& why, const std::string& name);
};

/// Mapped names first, and then as `match_signals` does. Fails if that pairs nothing.
Pairing pair_signals(const Reader& first, const Reader& second, const std::vector<Mapping>& map,
                     const Selection& selection);

}  // namespace camsim::wave
