// The electronic shutter's setting, from the parallel pins or the serial port.
#pragma once

#include "models/cxd1261/timing.hpp"

namespace camsim::cxd1261 {

struct Shutter {
  /// In the order of SMD1 and SMD2, read as a two-bit number.
  enum class Mode { flickerless, high_speed, low_speed, none };
  static constexpr int full_load = 0x1FF;

  Mode mode = Mode::none;
  int load = full_load;

  bool operator==(const Shutter&) const = default;

  /// Whole lines from the last XSUB to the readout. Negative for a load value that is too small.
  int exposed_lines(const Timing& timing) const;
  bool discharges() const { return mode == Mode::flickerless || mode == Mode::high_speed; }
  int fields_per_readout() const { return mode == Mode::low_speed ? 2 * (full_load - load) : 1; }
};

Shutter parallel_shutter(bool ed0, bool ed1, bool ed2, const Timing& timing);

/// Bit 0 is the first bit sent: D0 to D8, SMD1, SMD2, and one that is ignored.
Shutter serial_shutter(unsigned word);

}  // namespace camsim::cxd1261
