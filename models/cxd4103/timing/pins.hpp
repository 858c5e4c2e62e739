#pragma once

#include "models/common/ccd_pins.hpp"

namespace camsim::cxd4103 {

/// The outputs that the CXD4103 has beyond those of `drive`, as bits of the same mask.
enum Pin {
  XSHP = drive::SHP,
  XSHD = drive::SHD,
  XRS = drive::first_free_bit,
  DCK,
  S0,
  S1,
  S2,
  S3,
  S4,
  P0,
  P15 = P0 + 15,
  PCOMP = 62  ///< Where the fingerprints of recordings have it.
};

inline constexpr int first_digital_pin = P0 + 8;

}  // namespace camsim::cxd4103
