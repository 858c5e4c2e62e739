// The words and figures on a chart: how much room they take, and how times are written.
#pragma once

#include <string>
#include <vector>

#include "models/common/time.hpp"

namespace camsim::wave {

/// The width of `text` in pixels. The reader's font is unknown, so this is for a wide one.
double text_width(std::string_view text, double font_size);

/// `text` in printable lines of at most `width`, broken after blanks and dots where possible.
std::vector<std::string> wrap_text(std::string_view text, double font_size, double width);

/// "1 µs to 2.5 µs" for "1 us to 2.5 us".
std::string with_micro_sign(std::string times);

/// The least of 1, 2, 5, 10, 20... that reaches `least`.
Tick round_step(double least);

/// Writes the times along an axis, all in one unit and with equally many decimals.
class AxisFormat {
 public:
  /// For times from `from` to `to`, whose digits below `precision` do not matter.
  AxisFormat(Time from, Time to, Time precision);

  /// "17.545"
  std::string number(Time time) const;
  /// "ms"
  std::string_view unit() const;

 private:
  int unit_exponent_ = 0;  ///< The unit is ten to this power of picoseconds.
  int decimals_ = 0;
};

}  // namespace camsim::wave
