// Compares the edges of one pin in two files, as they come. It keeps only those of the last
// tolerance. `side` is 0 for the first file and 1 for the second.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "sim/wave/diff/finding.hpp"

namespace camsim::wave {

class PinDiff {
 public:
  static constexpr std::size_t most_findings = 6;

  /// A pin's level in one file where the comparison starts.
  struct Held {
    Level level = Level::unknown;
    Time since{};
    bool has_edge = false;  ///< `since` is the time of an edge, not of the file's start.
  };

  /// An edge that comes after the comparison's end.
  struct LaterEdge {
    Time at;
    int side;
    Level level;
  };

  /// Findings whose sizes are within `slack` of each other count as one.
  PinDiff(Time tolerance, Time slack) : tolerance_(tolerance), slack_(slack) {}

  /// Takes each file's level at the start. Call it before `add`.
  void start(const std::array<Held, 2>& held, const Place& place);

  /// Takes the next edge of either file, in order of time.
  void add(int side, Level level, const Place& place) {
    // Files mostly agree: one edge comes, and then its partner.
    if (state_ == State::in_step) {
      lone_.place = place;
      lone_.side = side;
      lone_.level = level;
      state_ = State::one_waiting;
    } else if (state_ == State::one_waiting && lone_.side != side && lone_.level == level &&
               place.at - lone_.place.at <= tolerance_) {
      pair(lone_, place.at);
      state_ = State::in_step;
    } else {
      add_out_of_step({place, side, level});
    }
  }
  /// Takes an edge that both files have at the same time, unless earlier ones are unsettled.
  bool take_shared(Level level) {
    if (state_ != State::in_step) return false;
    levels_ = {level, level};
    has_shared_edge_ = true;
    return true;
  }
  /// Judges the edges that still wait for partners, which may be among `later`. Returns how many
  /// of `later` are partners.
  std::size_t finish(const Ending& ending, std::span<const LaterEdge> later);

  const std::vector<Finding>& findings() const { return findings_; }
  /// How many differences there are beyond those in `findings`.
  Tick others() const { return others_; }
  /// Complete once `finish` has been called.
  const Excused& excused() const { return excused_; }

 private:
  struct Move {
    Place place;
    int side;
    Level level;
  };

  enum class State : std::uint8_t { in_step, one_waiting, out_of_step, starting_apart };

  void pair(const Move& move, Time partner) {
    const Time lag = move.side == 0 ? partner - move.place.at : move.place.at - partner;
    least_lag_ = std::min(least_lag_, lag);
    most_lag_ = std::max(most_lag_, lag);
    last_paired_[move.level == Level::high ? 1 : 0] = move.place.at;
    levels_ = {move.level, move.level};
  }
  bool has_pairs() const { return has_shared_edge_ || least_lag_ != never; }
  bool levels_differ() const { return levels_[0] != levels_[1]; }

  void leave_step();
  bool joins_at_start(const Move& move);
  void add_out_of_step(const Move& move);
  std::optional<std::size_t> partners_after_end(std::span<const Move> open, const Ending& ending,
                                                std::span<const LaterEdge> later) const;
  bool is_steadily_delayed(const Move& move, Time end) const;
  void unmatched(const Move& move);
  void close_as_wrong_level();
  void record(Finding finding);

  State state_ = State::in_step;
  std::array<Level, 2> levels_{Level::unknown, Level::unknown};  // After the edges judged so far.
  bool has_shared_edge_ = false;
  Time tolerance_;
  Time slack_;
  Move lone_{};  // The edge of `one_waiting`. In `starting_apart`, it has the place of the start.
  std::vector<Move> waiting_;  // For partners in the other file.
  std::size_t first_waiting_ = 0;
  std::optional<Move> parted_;  // An edge without a partner, which the next such edge may explain.
  // A tolerance wider than the pulses lets each pair with its neighbour once one is lost. This is
  // the pulse at which that began, to be blamed if one is left over in the end.
  std::optional<Finding> slip_;
  Time least_lag_ = never;  // Of the second file's edges behind their partners.
  Time most_lag_ = -never;
  std::array<Time, 2> last_paired_{};  // The last fall and the last rise.
  Time start_{};
  std::array<Held, 2> held_{};
  std::vector<Finding> findings_;
  Tick others_ = 0;
  Excused excused_;
};

}  // namespace camsim::wave
