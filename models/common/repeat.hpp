// A stretch of a waveform that goes through one short cycle again and again, as pixel clocks do.
// It stands for its samples to the picosecond, and costs the same however many they are.
#pragma once

#include "models/common/pins.hpp"

namespace camsim {

/// A time with the fraction of a picosecond that a `Sample` rounds away. Rounding down keeps the
/// order, so of two edges in a cycle the same one is never the later in any pass.
struct ExactTime {
  Time whole;
  std::int64_t rest = 0;  ///< In the `parts` of a `Period`.

  ExactTime operator+(Time delay) const { return {whole + delay, rest}; }
  bool operator==(const ExactTime&) const = default;
  bool operator<(const ExactTime& other) const {
    return whole < other.whole || (whole == other.whole && rest < other.rest);
  }
};

/// The exact length of a cycle.
struct Period {
  ExactTime length;
  std::int64_t parts = 1;  ///< Of a picosecond.

  /// Returns the length of so many ticks of a clock.
  static Period of(const Clock& clock, Tick ticks) {
    const auto [picoseconds, parts] = clock.tick_length();
    return {{Time(ticks * picoseconds / parts), ticks * picoseconds % parts}, parts};
  }

  /// Returns the time that is one period after `time`.
  ExactTime after(const ExactTime& time) const {
    const bool carries = time.rest + length.rest >= parts;
    return {time.whole + length.whole + Time(carries ? 1 : 0),
            time.rest + length.rest - (carries ? parts : 0)};
  }
  /// Returns the time that is `count` periods after `time`. `count` must not be negative.
  ExactTime after(const ExactTime& time, int count) const {
    if (count <= 1) return count == 0 ? time : after(time);
    return times(count).after(time);
  }
  /// Returns the length of `count` periods.
  Period times(int count) const {
    const std::int64_t rest = count * length.rest;
    return {{count * length.whole + Time(rest / parts), rest % parts}, parts};
  }
  /// Returns the time that is one period before `time`.
  ExactTime before(const ExactTime& time) const {
    const bool borrows = time.rest < length.rest;
    return {time.whole - length.whole - Time(borrows ? 1 : 0),
            time.rest - length.rest + (borrows ? parts : 0)};
  }

  bool operator==(const Period&) const = default;
};

struct Repeat {
  /// No cycle has more steps.
  static constexpr int most_steps = 16;

  struct Step {
    ExactTime at;
    PinMask levels;
  };

  /// The first pass, in order of time. It has at least one step, and is shorter than the period.
  std::span<const Step> cycle;
  Period period;
  int passes;  ///< At least 1.

  /// The number of samples in a pass.
  int steps() const { return static_cast<int>(cycle.size()); }
  /// Returns one of the samples that this stands for. Both numbers count from 0.
  Sample sample(int pass, int step) const {
    return {period.after(cycle[step].at, pass).whole, cycle[step].levels};
  }
};

}  // namespace camsim
