// Compares the edges of one pin in two files, as they come, in bounded memory.
#pragma once

#include <deque>
#include <optional>

#include "sim/wave/judge/locator.hpp"

namespace camsim::wave {

/// One way in which the second file differs from the first, and how often it does.
struct Finding {
  enum class Kind { late, early, missing_pulse, extra_pulse, wrong_level };

  Kind kind;
  Level level;  ///< After the edge, in the pulse, or (for a wrong level) in the second file.
  Time size;    ///< The shift, or the width of the pulse.
  Place first;
  Tick count = 1;
};

class PinDiff {
 public:
  static constexpr std::size_t most_findings = 6;

  /// Findings whose sizes are within `slack` of each other count as one.
  PinDiff(Time tolerance, Time slack) : tolerance_(tolerance), slack_(slack) {}

  /// `side` is 0 for the first file and 1 for the second.
  void add(int side, Level level, const Place& place, bool initial) {
    // Files mostly agree: one edge comes, and then its partner.
    if (state_ == State::in_step) {
      lone_.place = place;
      lone_.side = side;
      lone_.level = level;
      lone_.initial = initial;
      state_ = State::one_waiting;
    } else if (state_ == State::one_waiting && lone_.side != side && lone_.level == level &&
               place.at - lone_.place.at <= tolerance_) {
      agreed_ = level;
      state_ = State::in_step;
    } else {
      add_out_of_step({place, side, level, initial});
    }
  }
  /// Takes an edge that both files have at the same time, unless earlier ones are unsettled.
  bool take_shared(Level level) {
    if (state_ != State::in_step) return false;
    agreed_ = level;
    return true;
  }
  /// Edges from `excused` on may have a partner beyond the end.
  void finish(Time excused);

  const std::vector<Finding>& findings() const { return findings_; }
  /// Differences beyond those in `findings`.
  Tick others() const { return others_; }

 private:
  struct Move {
    Place place;
    int side;
    Level level;
    bool initial;
  };

  enum class State { in_step, one_waiting, out_of_step };

  void leave_step();
  void add_out_of_step(const Move& move);
  void unmatched(const Move& move);
  void close_as_wrong_level();
  void record(Finding finding);

  Time tolerance_;
  Time slack_;
  State state_ = State::in_step;
  Move lone_{};                // The one that is waiting, in that state.
  std::vector<Move> waiting_;  // For a partner in the other file.
  std::size_t first_waiting_ = 0;
  std::optional<Move> parted_;  // The edge since which the two have differed.
  Level agreed_ = Level::unknown;
  std::vector<Finding> findings_;
  Tick others_ = 0;
};

}  // namespace camsim::wave
