#include "models/imaging/processing/tone_curve.hpp"

#include <cmath>

namespace camsim::imaging {

double ToneCurve::operator()(double input) const {
  constexpr double steepest = 6;  // Keeps the noise in black from being blown up.
  constexpr double shadow_end = 0.45;
  const double level = input > 1 ? 1 + knee_slope * (input - 1)
                                 : std::min(steepest * input, std::pow(input, exponent));
  const double depth = std::max(1 - level / shadow_end, 0.0);
  return gain * level * (1 - shadows * depth * depth);
}

double ToneCurve::inverse(double output) const {
  const double level = output / gain;
  return level > 1 ? 1 + (level - 1) / knee_slope : std::pow(level, 1 / exponent);
}

}  // namespace camsim::imaging
