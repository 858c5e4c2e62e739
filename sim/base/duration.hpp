#pragma once

#include <string>
#include <string_view>

#include "models/common/time.hpp"

namespace camsim {

/// A time as the user wrote it: "50 ms", "1/1000 s", "2 fields". Some units need a camera.
class Duration {
 public:
  static constexpr Time longest = std::chrono::days(30);

  Duration() = default;
  /// Reads a number and its unit. Throws InputError if `text` is not a time.
  explicit Duration(std::string_view text);

  /// Whether the unit is clocks, lines, fields or frames, whose lengths are a camera's.
  bool needs_raster() const { return unit_ >= Unit::clocks; }
  /// Whether the unit is lines, fields or frames.
  bool needs_lines() const { return unit_ >= Unit::lines; }
  /// Whether the unit is fields or frames.
  bool needs_fields() const { return unit_ >= Unit::fields; }
  /// The time on a camera with this raster. Throws InputError if that is more than `longest`.
  Time on(const Raster& raster) const;
  /// The time without a camera. Throws InputError if it `needs_raster`, or is more than `longest`.
  Time absolute() const;

 private:
  enum class Unit { ps, ns, us, ms, s, min, h, clocks, lines, fields, frames };

  Time at_rate(Frequency rate) const;

  double amount_ = 0;
  Unit unit_ = Unit::s;
};

/// A time as a real number, for arithmetic that a `Time` would round.
inline double picoseconds(Time time) { return static_cast<double>(time.count()); }

/// Writes `time` in a fitting unit, with at most this many significant digits: "63.556 us".
std::string with_digits(Time time, int digits = 15);

/// Reads a plain number, or a time, which it returns in seconds. Throws InputError for anything
/// else.
double parse_quantity(std::string_view text, const Raster& raster);

}  // namespace camsim
