// The PLL that pulls a camera's clock until VD keeps step with the mains.
#pragma once

#include <optional>

#include "models/common/time.hpp"

namespace camsim {

class LineLock {
 public:
  /// A falling edge of the reference.
  void mark(Time at);
  bool has_signal(Time now) const;

  /// Call as VD falls. Returns the clock for the field that is starting, such that VD comes to fall
  /// `phase` (a share of a period) after the reference. Without one, the clock runs free.
  Frequency steer(Time now, const Raster& raster, double phase) const;

 private:
  std::optional<Time> last_edge_;
  std::optional<Time> period_;
};

}  // namespace camsim
