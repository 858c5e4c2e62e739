#include "models/cxd4103/timing/h_pll.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::cxd4103 {

Frequency HPll::steer(const Raster& raster, Time last_hd_fall) const {
  constexpr double pull_range = 50e-6;  // Assumed, of the VCXO.
  constexpr double in_step = 2e-9;      // What a clock in whole hertz can reach in a field.
  const Time since = last_hd_fall - reference_.time_of(reference_.tick_at(last_hd_fall));
  const double late = std::remainder(to_seconds(since), to_seconds(raster.lines(1)));
  const double wanted = std::abs(late) < in_step ? 0 : late / to_seconds(raster.fields(1));
  const double free = vcxo_ppm / 1e6;
  const double pull = std::clamp(wanted, free - pull_range, free + pull_range);
  return pull == 0 ? raster.clock : Frequency{std::llround(raster.clock.hertz() * (1 + pull))};
}

}  // namespace camsim::cxd4103
