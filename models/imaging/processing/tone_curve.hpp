// The scale of digital signals, and the curve that takes them from linear light to video.
#pragma once

namespace camsim::imaging {

/// Digital signals count 1024 at the standard level, and go up to four times that.
inline constexpr int standard_level = 1024;
inline constexpr int signal_levels = 4 * standard_level;

/// Gamma and knee. Both its input and its output are 1 at the standard level.
struct ToneCurve {
  double exponent = 0.45;
  double knee_slope = 0.3;  ///< Above the standard level.
  double shadows = 0;       ///< How far, from 0 to 1, the darkest tones are pressed down.
  double gain = 1;

  /// The output for an input of at least 0.
  double operator()(double input) const;
  /// The input that gives this output, leaving `shadows` and the steep toe aside.
  double inverse(double output) const;

  bool operator==(const ToneCurve&) const = default;
};

}  // namespace camsim::imaging
