#include "models/common/line_lock.hpp"

#include <algorithm>
#include <cmath>

namespace camsim {
namespace {
constexpr Time longest_mains_period = 50ms;
}

void LineLock::mark(Time at) {
  period_ = last_edge_ && at > *last_edge_ && at - *last_edge_ < longest_mains_period
                ? std::optional(at - *last_edge_)
                : std::nullopt;
  last_edge_ = at;
}

bool LineLock::has_signal(Time now) const {
  return period_ && now - *last_edge_ < longest_mains_period;
}

Frequency LineLock::steer(Time now, const Raster& raster, double phase) const {
  constexpr double pull_range = 0.02;  // Assumed, of the VCO.
  constexpr double loop_gain = 0.5;
  if (!has_signal(now)) return raster.clock;
  const double period = to_seconds(*period_);
  const double late = std::remainder(to_seconds(now - *last_edge_) - phase * period, period);
  const double pull = std::clamp(to_seconds(raster.fields(1)) / (period - loop_gain * late),
                                 1 - pull_range, 1 + pull_range);
  return {std::llround(raster.clock.hertz() * pull)};
}

}  // namespace camsim
