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
  explicit Duration(std::string_view text);

  bool needs_raster() const { return unit_ >= Unit::clocks; }
  Time on(const Raster& raster) const;
  /// Fails for clocks, lines, fields and frames.
  Time absolute() const;

 private:
  enum class Unit { ps, ns, us, ms, s, min, h, clocks, lines, fields, frames };

  Time at_rate(Frequency rate) const;

  double amount_ = 0;
  Unit unit_ = Unit::s;
};

/// As `to_string`, which gives five digits; by default to the picosecond.
std::string with_digits(Time time, int digits = 15);

/// A number, or a time, which comes back in seconds.
double parse_quantity(std::string_view text, const Raster& raster);

}  // namespace camsim
