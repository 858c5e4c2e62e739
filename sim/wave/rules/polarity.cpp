#include "sim/wave/rules/polarity.hpp"

#include <utility>

namespace camsim::wave {

void Polarity::follow(const Edge& edge) {
  Dwell& pin = pins_[edge.pin];
  pin.at_level[static_cast<int>(pin.level)] += edge.at - std::exchange(pin.since, edge.at);
  pin.level = edge.level;
  pin.has_moved = pin.has_moved || edge.rises() || edge.falls();
}

std::optional<std::pair<Level, double>> Polarity::wrong_rest(role::Pin pin, Time end) const {
  Dwell dwell = pins_[pin];
  if (!dwell.has_moved || pin == role::H1 || pin == role::H2) return std::nullopt;
  dwell.at_level[static_cast<int>(dwell.level)] += end - dwell.since;
  // Between transfers the charge lies under V1 and V2, so XV1 and XV2 rest low.
  const Level wrong = pin == role::XV1 || pin == role::XV2 ? Level::high : Level::low;
  const double share = to_seconds(dwell.at_level[static_cast<int>(wrong)]) /
                       to_seconds(dwell.at_level[0] + dwell.at_level[1]);
  return share > 2.0 / 3 ? std::optional(std::pair(wrong, share)) : std::nullopt;
}

}  // namespace camsim::wave
