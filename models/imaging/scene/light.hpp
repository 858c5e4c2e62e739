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

  /// `initial` holds for all time before the first `change`.
  Light(const Lighting& initial, const Wavelengths& wavelengths);

  /// The lighting of the latest change.
  const Lighting& lighting() const { return history_.back().lighting; }
  /// Sets the lighting from `now` on. `now` must not lie before an earlier change.
  void change(Time now, const Lighting& lighting);

  /// The lux seconds that a white scene gives the sensor between two times, in each colour and with
  /// the lamp's flicker. Changes of more than a minute ago may be forgotten.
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
