// The lamp and the lens. Both can change at any time, so an exposure adds up their history.
#pragma once

#include <deque>

#include "models/common/time.hpp"
#include "models/imaging/plane.hpp"

namespace camsim::imaging {

struct Lighting {
  double lux = 1000;
  double kelvin = 5000;
  int mains = 0;  ///< Hertz; the lamp flickers at twice that.
  double f_number = 2;
  double iris = 1;  ///< The share that a motor-driven iris lets through.
};

/// Where a sensor's red, green and blue respond, in nanometres.
using Wavelengths = Rgb;

class Light {
 public:
  /// The colour temperature at which white gives all three channels the same.
  static constexpr double neutral_kelvin = 5000;

  Light(const Lighting& initial, const Wavelengths& wavelengths);

  const Lighting& lighting() const { return history_.back().lighting; }
  void change(Time now, const Lighting& lighting);

  /// Lux seconds on the sensor, from a white scene.
  Rgb dose(Time from, Time to) const;

 private:
  struct Stretch {
    Time start;
    Lighting lighting;
    Rgb on_sensor;
  };

  Rgb lux_on_sensor(const Lighting& lighting) const;

  Wavelengths wavelengths_;
  std::deque<Stretch> history_;
};

}  // namespace camsim::imaging
