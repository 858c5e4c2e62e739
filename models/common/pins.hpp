// The levels of up to 64 pins as one word, and waveforms as runs of such words.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "models/common/time.hpp"

namespace camsim {

/// One bit for each pin: either their levels, or a set of them.
using PinMask = std::uint64_t;

/// Returns the set of the pins with these bit numbers.
template <typename... Pins>
constexpr PinMask mask_of(Pins... pins) {
  return ((PinMask{1} << pins) | ...);
}

/// Returns the set of the pins from `first` to `last` inclusive.
constexpr PinMask mask_of_range(int first, int last) {
  return (~PinMask{0} >> (63 - last)) & (~PinMask{0} << first);
}

/// Returns whether the pin with bit number `pin` is high in `levels`.
constexpr bool is_high(PinMask levels, int pin) { return (levels >> pin & 1) != 0; }

/// Returns `levels` with all of `pins` set high or low.
constexpr PinMask with_level(PinMask levels, PinMask pins, bool high) {
  return high ? levels | pins : levels & ~pins;
}

enum class Direction { input, output, both };

struct PinSpec {
  std::string_view name;
  int bit;
  Direction direction;
  std::string_view description;
  bool pulled_high = false;  ///< The level of an input that nothing drives.
  bool pixel_rate = false;
};

/// The levels that hold from `at` until the next sample.
struct Sample {
  Time at;
  PinMask levels;

  bool operator==(const Sample&) const = default;
};

struct Repeat;

class SampleSink {
 public:
  virtual ~SampleSink() = default;
  /// Takes the next samples, which come in time order. Of several at one time, the last holds.
  virtual void take(std::span<const Sample> samples) = 0;
  /// Takes the samples that `repeat` stands for: by default, through `take`. A sink may put the
  /// work off until the next call of `take`, so a source ends with one.
  virtual void take_repeat(const Repeat& repeat);
};

/// A chip's outputs as a function of time, worked out only when somebody asks.
class Timeline {
 public:
  virtual ~Timeline() = default;

  /// Brings the state up to `now`, and returns the later time up to which it decides the pins.
  virtual Time advance(Time now) = 0;

  /// Appends the levels at `from`, then each change of `pins` before `to`. Both times lie in the
  /// stretch that the last `advance` decided.
  virtual void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const = 0;
};

}  // namespace camsim
