#include "models/imaging/scene/iris_lens.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace camsim::imaging {

void set_iris(Light& light, Time now, double iris) {
  Lighting lighting = light.lighting();
  if (std::exchange(lighting.iris, iris) != iris) light.change(now, lighting);
}

void drive_iris_lens(Light& light, Time now, double signal_millivolts) {
  constexpr double reference_millivolts = 54;
  constexpr double speed = 0.15;
  constexpr double friction = 0.01;
  constexpr double smallest = 1.0 / 50'000;
  const double error = std::log(reference_millivolts / std::max(signal_millivolts, 1.0));
  if (std::abs(error) > friction)
    set_iris(light, now,
             std::clamp(light.lighting().iris * std::exp(speed * error), smallest, 1.0));
}

void open_iris_lens(Light& light, Time now) { set_iris(light, now, 1); }

}  // namespace camsim::imaging
