// A pin or a vector as rules see it: its level, and how it has behaved so far.
#pragma once

#include "sim/wave/check/logic.hpp"
#include "sim/wave/rules/timing_rule.hpp"

namespace camsim::wave {

/// Where a rule's pin is to be found.
struct Source {
  enum class Presence { present, absent, left_out };

  std::string name;  ///< As the rules have it.
  Presence presence = Presence::absent;
  /// The reader's wires, from the least significant bit.
  std::vector<int> wires = {};
  /// What to tell a user whose pin looks inverted: "try --map 'HD=!hsync'".
  std::string remedy_if_inverted = {};
};

class Channel {
 public:
  /// For `data`, which a clock samples, x and z are values like any other.
  enum class Use { logic, data };

  Channel(const Source& source, const PinTraits& traits, Use use);
  Channel(const Channel&) = delete;

  /// The quick way in for an edge of a single pin from 0 to 1 or from 1 to 0.
  void toggle(Logic& logic, Level level, Time now) {
    levels_[0] = level;
    logic.drive(net_, level == Level::high, now);
    note_change(logic, now);
  }
  /// The way in for all other edges. Call `commit` after the last of a moment. Returns whether
  /// this is the moment's first change.
  bool set(std::size_t bit, Level level);
  void commit(Logic& logic, Time now);
  /// Takes the levels so far as those at the start.
  void begin(Time start);

  const std::string& name() const { return source_.name; }
  const Source& source() const { return source_; }
  const PinTraits& traits() const { return traits_; }
  bool is_single_pin() const { return levels_.size() == 1 && use_ == Use::logic; }
  bool is_data() const { return use_ == Use::data; }

  /// A single pin's level. A vector's and data's is an event: any change.
  Net& net() { return net_; }
  /// Whether every bit is 0 or 1.
  Net& readable() { return readable_; }
  bool is_readable() const { return readable_.value; }
  /// Of a vector of at most 64 bits.
  std::uint64_t number() const;
  /// "x", or "z" if that is all that keeps it from being readable.
  std::string_view unreadable_as() const;

  /// When it first had a level; `never` if it has had none.
  Time first_readable() const { return first_readable_; }
  /// Whether nothing has ever driven it, so that it has been z throughout.
  bool is_undriven() const { return is_undriven_; }
  Tick changes() const { return changes_; }
  Time first_change() const { return first_change_; }
  /// When it last changed, or became readable.
  Time still_since() const { return still_since_; }
  /// Between two of its changes.
  Time longest_pause() const { return std::max(longest_pauses_[0], longest_pauses_[1]); }
  /// A single pin's level now, and its longest pause at that level.
  Level level() const { return levels_[0]; }
  Time longest_pause_at_level() const { return longest_pauses_[net_.value ? 1 : 0]; }
  /// If a pause that its traits forbid has ended `now`: when that began.
  std::optional<Time> overlong_pause(Time now) const {
    return overlong_end_ == now ? std::optional(overlong_start_) : std::nullopt;
  }
  /// The share of the time up to `end` for which a single pin was at `level`.
  double share_at(Level level, Time end) const;

 private:
  void note_change(Logic& logic, Time now) {
    const Time pause = now - still_since_;
    const int left = net_.value ? 0 : 1;
    time_at_level_[left] += pause;
    if (pause > usual_pauses_[left]) [[unlikely]]
      note_long_pause(logic, now);
    ++changes_;
    still_since_ = now;
  }
  void note_long_pause(Logic& logic, Time now);
  void take_levels(Time now);

  Net net_;
  std::vector<Level> levels_;
  Tick changes_ = 0;
  Time still_since_{};
  /// No pause up to this length needs a closer look. Such pairs are indexed by the level.
  std::array<Time, 2> usual_pauses_{Time(-1), Time(-1)};
  std::array<Time, 2> time_at_level_{};

  Source source_;
  PinTraits traits_;
  Use use_;
  Net readable_;
  std::size_t unreadable_bits_;
  bool is_dirty_ = false;
  bool is_undriven_ = false;
  bool stands_in_ = false;
  Time first_readable_ = never;
  Time first_change_ = never;
  std::array<Time, 2> longest_pauses_{};
  Time overlong_start_{};
  Time overlong_end_ = never;
};

}  // namespace camsim::wave
