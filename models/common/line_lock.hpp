// The PLL that pulls a camera's clock until VD keeps step with the mains.
#pragma once

#include <optional>

#include "models/common/time.hpp"

namespace camsim {

class LineLock {
 public:
  /// Notes that the reference fell at this time.
  void mark(Time at);
  /// Returns whether the reference's last two falls, and `now`, are each less than 50 ms apart.
  bool has_signal(Time now) const;

  /// Returns the clock for the field that is starting, such that VD comes to fall `phase` (a share
  /// of a period) after the reference. Without a signal that is the raster's own clock. Call it as
  /// VD falls.
  Frequency steer(Time now, const Raster& raster, double phase) const;

 private:
  std::optional<Time> last_edge_;
  std::optional<Time> period_;
};

}  // namespace camsim
