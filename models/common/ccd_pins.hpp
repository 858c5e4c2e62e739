// The outputs that every CCD timing generator here has, at the same bits of a PinMask.
#pragma once

#include "models/common/pins.hpp"

namespace camsim::drive {

// clang-format off
enum Pin {
  HD, VD, FLD, SYNC, CBLK, XV1, XV2, XV3, XV4, XSG1, XSG2, XSUB, CLP1, CLP2, CLP3, CLP4, PBLK,
  CL, H1, H2, RG, SHP, SHD,
  h_pause,  ///< Inside the chip only: H1 and H2 are at rest.
  first_free_bit,
};
// clang-format on

inline constexpr PinMask line_rate_pins = mask_of_range(HD, PBLK);
inline constexpr PinMask pixel_rate_pins = mask_of_range(CL, SHD);

/// Returns the levels of the pixel-rate pins in quarter 0 to 3 of a clock. The quarters reset the
/// output node, sample it empty, dump a packet on it, and sample it full. While `paused`, H1 and H2
/// rest.
constexpr PinMask pixel_levels(int quarter, bool paused) {
  const PinMask clock = quarter < 2 ? mask_of(CL) : 0;
  const PinMask transfer = quarter < 2 || paused ? mask_of(H1) : mask_of(H2);
  constexpr PinMask strobes[] = {mask_of(RG), mask_of(SHP), 0, mask_of(SHD)};
  return clock | transfer | strobes[quarter];
}

}  // namespace camsim::drive
