// What the comparisons of single signals have in common.
#pragma once

#include <algorithm>
#include <optional>

#include "sim/wave/judge/locator.hpp"

namespace camsim::wave {

/// One way in which a pin of the second file differs from the first's, and how often it does.
struct Finding {
  enum class Kind { late, early, missing_pulse, extra_pulse, wrong_level };

  Kind kind;
  Level level;  ///< After the edge, in the pulse, or (for a wrong level) in the second file.
  Time size;    ///< The shift, or the width of the pulse.
  Place first;
  Tick count = 1;

  /// For a pulse that only the file `side` has: 0 is the first file, and 1 the second.
  static Kind pulse_only_in(int side) {
    return side == 0 ? Kind::missing_pulse : Kind::extra_pulse;
  }
  /// The file that has a missing or extra pulse.
  int side() const { return kind == Kind::missing_pulse ? 0 : 1; }
};

/// What the tolerance has let pass on one signal.
struct Excused {
  /// The furthest that an edge lay from its partner.
  Time largest_move{};
  /// The file that starts or ends too soon to show the partner of an edge, if one does.
  std::optional<int> short_side = {};
  /// How far that edge must have moved at least, if it has a partner at all.
  Time unseen_move{};

  void add_move(Time move) { largest_move = std::max(largest_move, move); }
  void add_unseen(int side, Time move) {
    if (short_side && move <= unseen_move) return;
    short_side = side;
    unseen_move = move;
  }
};

/// Where a comparison stops, and how much further each file goes.
struct Ending {
  Time end;
  /// The last time that each file shows, or `never` if that is too far off to matter.
  Time last_shown[2];
  /// How long after an edge its partner may come.
  Time reach;

  /// Whether the other file may have ended before the partner of an edge of `side` was due.
  bool may_hide_partner(int side, Time at) const { return at + reach > last_shown[1 - side]; }
};

}  // namespace camsim::wave
