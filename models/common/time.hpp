// Simulated time, and clocks that turn cycle counts into it without drift.
#pragma once

#include <chrono>
#include <cstdint>
#include <numeric>
#include <string>

namespace camsim {

using namespace std::chrono_literals;

using Time = std::chrono::duration<std::int64_t, std::pico>;
using Tick = std::int64_t;

/// Later than any time that a simulation reaches.
inline constexpr Time never = Time::max();

constexpr double to_seconds(Time time) { return static_cast<double>(time.count()) / 1e12; }
/// Converts seconds to the nearest picosecond.
constexpr Time from_seconds(double seconds) {
  return Time(static_cast<std::int64_t>(seconds * 1e12 + (seconds < 0 ? -0.5 : 0.5)));
}

/// Returns the time with five significant digits in the unit that suits, such as "63.556 us".
std::string to_string(Time time);

/// An exact frequency in hertz. The 28.636 MHz crystal is {315'000'000, 11}.
struct Frequency {
  std::int64_t numerator;
  std::int64_t denominator = 1;

  constexpr Frequency operator*(std::int64_t n) const { return {numerator * n, denominator}; }
  constexpr Frequency operator/(std::int64_t n) const { return {numerator, denominator * n}; }
  constexpr double hertz() const {
    return static_cast<double>(numerator) / static_cast<double>(denominator);
  }
  constexpr bool operator==(const Frequency&) const = default;
};

/// Converts between the numbers of a clock's ticks and their times. No error builds up, however
/// long it runs.
class Clock {
 public:
  /// A clock whose tick number `first` falls on `start`.
  constexpr explicit Clock(Frequency frequency, Time start = {}, Tick first = 0)
      : start_(start), first_(first) {
    const std::int64_t common = std::gcd(std::pico::den, frequency.numerator);
    picoseconds_ = std::pico::den / common * frequency.denominator;
    ticks_ = frequency.numerator / common;
    const std::int64_t rest = std::gcd(picoseconds_, ticks_);
    picoseconds_ /= rest;
    ticks_ /= rest;
  }

  /// Returns the time of a tick, rounded down to picoseconds.
  constexpr Time time_of(Tick tick) const {
    return start_ + Time(scale(tick - first_, picoseconds_, 0, ticks_));
  }

  /// Returns the last tick at or before `time`.
  constexpr Tick tick_at(Time time) const {
    return first_ + scale((time - start_).count(), ticks_, ticks_ - 1, picoseconds_);
  }

  struct Fraction {
    std::int64_t picoseconds;
    std::int64_t parts;
  };
  /// Returns the exact length of a tick.
  constexpr Fraction tick_length() const { return {picoseconds_, ticks_}; }
  /// Returns what `time_of` rounds away, in the `parts` of `tick_length`.
  constexpr std::int64_t rest_of(Tick tick) const {
    return ((tick - first_) % ticks_ + ticks_) % ticks_ * (picoseconds_ % ticks_) % ticks_;
  }

  /// Gives the times of successive ticks without a division for each.
  class Stepper {
   public:
    Stepper(const Clock& clock, Tick tick)
        : time_(clock.time_of(tick)),
          step_(clock.picoseconds_ / clock.ticks_),
          ticks_(clock.ticks_),
          excess_(clock.picoseconds_ % ticks_),
          remainder_(clock.rest_of(tick)) {}

    /// Returns the time of the present tick, exactly as `Clock::time_of` would.
    Time time() const { return time_; }
    /// Moves on to the next tick.
    void step() {
      remainder_ += excess_;
      const bool carry = remainder_ >= ticks_;
      remainder_ -= carry ? ticks_ : 0;
      time_ += step_ + Time(carry ? 1 : 0);
    }

   private:
    Time time_;
    Time step_;
    std::int64_t ticks_;
    std::int64_t excess_;
    std::int64_t remainder_;
  };

 private:
  /// floor((value * factor + offset) / divisor), whatever the size of the product.
  static constexpr std::int64_t scale(std::int64_t value, std::int64_t factor, std::int64_t offset,
                                      std::int64_t divisor) {
    const __int128 product = static_cast<__int128>(value) * factor + offset;
    if (product >= 0 && product <= INT64_MAX) return static_cast<std::int64_t>(product) / divisor;
    return static_cast<std::int64_t>((product < 0 ? product - divisor + 1 : product) / divisor);
  }

  Time start_;
  Tick first_;
  std::int64_t picoseconds_ = 0;  // This many picoseconds hold exactly...
  std::int64_t ticks_ = 0;        // ...this many ticks.
};

/// How a camera's clocks add up to lines, fields and frames.
struct Raster {
  Frequency clock;
  int clocks_per_line;
  int lines_per_frame;
  int fields_per_frame;

  constexpr Frequency line_rate() const { return clock / clocks_per_line; }
  constexpr Frequency frame_rate() const { return line_rate() / lines_per_frame; }
  constexpr Frequency field_rate() const { return frame_rate() * fields_per_frame; }
  /// Returns how long `count` lines take.
  constexpr Time lines(Tick count) const { return Clock(line_rate()).time_of(count); }
  /// Returns how long `count` fields take.
  constexpr Time fields(Tick count) const { return Clock(field_rate()).time_of(count); }
};

}  // namespace camsim
