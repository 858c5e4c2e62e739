// What a rule allows, and how its figures are written.
#pragma once

#include <cmath>
#include <limits>
#include <string>

#include "sim/base/duration.hpp"

namespace camsim::wave {

struct Limits {
  static constexpr double none = std::numeric_limits<double>::infinity();

  /// Times are in picoseconds, and shares in per cent.
  enum class Quantity { time, share, count };

  Quantity quantity = Quantity::time;
  double minimum = -none;
  double maximum = none;
  std::string unit = {};  ///< Of a count.
  std::string note = {};  ///< Follows the limits in a report.

  bool operator==(const Limits&) const = default;

  /// How far `value` is inside the nearer limit. Negative if it is outside.
  double margin(double value) const { return std::min(value - minimum, maximum - value); }
  bool has_maximum() const { return std::isfinite(maximum); }

  /// "11 ns", "45 %" or "262 lines".
  std::string amount(double value, int digits = 5) const;
  /// "4.6 us to 4.8 us", or one amount if both look the same.
  std::string range(double low, double high, int digits) const;
  /// "at least 11 ns"
  std::string text(int digits = 5) const;
  /// How many digits it takes for values outside the limits to look it.
  int digits_for(double lowest, double highest) const;

  /// A value in the unit that programs get: seconds for a time.
  double for_programs(double value) const {
    return quantity == Quantity::time ? value / std::pico::den : value;
  }
  std::string unit_for_programs() const;
};

}  // namespace camsim::wave
