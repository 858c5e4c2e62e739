// The H-PLL of the modes with two clocks (notes 2.4.3): in internal sync it pulls MCK's VCXO until
// HD keeps step with ECK-HD, which is divided from the 27 MHz crystal.
#pragma once

#include "models/common/time.hpp"

namespace camsim::cxd4103 {

class HPll {
 public:
  /// By how much the VCXO is off when nothing pulls it.
  double vcxo_ppm = 0;

  /// Both dividers start together.
  void start(const Raster& raster, Time now) { reference_ = Clock(raster.line_rate(), now); }
  /// Ticks as ECK-HD falls.
  const Clock& reference() const { return reference_; }

  /// Returns the clock for the field that is starting.
  Frequency steer(const Raster& raster, Time last_hd_fall) const;

 private:
  Clock reference_{Frequency{1}};
};

}  // namespace camsim::cxd4103
