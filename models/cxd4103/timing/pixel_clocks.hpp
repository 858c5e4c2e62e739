// H1, H2, RG, XSHP, XSHD and XRS, with the delay, duty, inversion and drive of CAT6 (notes 8.1).
#pragma once

#include <array>

#include "models/cxd4103/parameters.hpp"
#include "models/cxd4103/timing/pins.hpp"

namespace camsim::cxd4103 {

struct PixelClock {
  int pin;
  /// In quarters of a clock from its start, and then the trim.
  int rise_quarter, fall_quarter;
  Time rise_trim, fall_trim;
  bool inverted;
  bool released;
};

class PixelClocks {
 public:
  static constexpr PinMask pins = mask_of(drive::H1, drive::H2, drive::RG, XSHP, XSHD, XRS);

  explicit PixelClocks(const Parameters& parameters);

  const std::array<PixelClock, 6>& all() const { return clocks_; }

  /// H1, H2 and RG run, and the right way up.
  bool drive_the_ccd() const;

  /// How much of each pixel's signal the double sampling gets: less, as a sample slides out of
  /// its part of the CCD's waveform, and none if the CCD is not clocked.
  double sampled_share(Time quarter) const;

 private:
  std::array<PixelClock, 6> clocks_;
};

}  // namespace camsim::cxd4103
