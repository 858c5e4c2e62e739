#include "models/imaging/scene/light.hpp"

#include <cmath>
#include <numbers>

namespace camsim::imaging {
namespace {

constexpr Rgb luminance_weights{0.2126, 0.7152, 0.0722};

// A fluorescent tube's blue phosphor follows the mains closely, and its green and red ones lag.
// That is why colours roll when the field rate beats against it.
constexpr Rgb flicker_depths{0.42, 0.5, 0.85};

double planck(double nanometres, double kelvin) {
  constexpr double second_radiation_constant = 1.4388e7;  // nm K
  return 1 / std::expm1(second_radiation_constant / (nanometres * kelvin));
}

}  // namespace

Light::Light(const Lighting& initial, const Wavelengths& wavelengths)
    : wavelengths_(wavelengths), history_{{Time::min(), initial, lux_on_sensor(initial)}} {}

Rgb Light::lux_on_sensor(const Lighting& lighting) const {
  Rgb colour;
  double luminance = 0;
  for (int c = 0; c < 3; ++c) {
    colour[c] = planck(wavelengths_[c], lighting.kelvin) / planck(wavelengths_[c], neutral_kelvin);
    luminance += luminance_weights[c] * colour[c];
  }
  for (double& channel : colour)
    channel *=
        lighting.lux * lighting.iris / luminance / (4 * lighting.f_number * lighting.f_number);
  return colour;
}

void Light::change(Time now, const Lighting& lighting) {
  // The oldest stretch is taken to reach back for ever, which only an exposure of minutes notices.
  constexpr std::size_t longest_history = 10'000;
  while (history_.size() > 1 &&
         (history_[1].start < now - 60s || history_.size() > longest_history)) {
    history_.pop_front();
  }
  if (now == Time::zero()) history_.clear();
  history_.push_back({now, lighting, lux_on_sensor(lighting)});
  history_.front().start = Time::min();
}

Rgb Light::dose(Time from, Time to) const {
  Rgb total{};
  for (auto stretch = history_.rbegin(); to > from; ++stretch) {
    const Time start = std::max(from, stretch->start);
    if (start >= to) continue;
    double ripple = 0;  // The integral of -cos(2 w t).
    if (const int mains = stretch->lighting.mains; mains != 0) {
      const double rate = 4 * std::numbers::pi * mains;
      ripple =
          (std::sin(rate * to_seconds(start % 1s)) - std::sin(rate * to_seconds(to % 1s))) / rate;
    }
    for (int c = 0; c < 3; ++c) {
      total[c] += stretch->on_sensor[c] * (to_seconds(to - start) + flicker_depths[c] * ripple);
    }
    to = start;
  }
  return total;
}

}  // namespace camsim::imaging
