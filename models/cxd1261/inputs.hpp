#pragma once

#include "models/cxd1261/shutter.hpp"

namespace camsim::cxd1261 {

/// What the counters sample as CL rises. The defaults are those of open pins.
struct Inputs {
  bool D1 = false;
  bool D2 = false;
  bool TRIG = true;
  bool ENB = true;
  bool ED0 = true;
  bool ED1 = true;
  bool ED2 = true;
  bool PS = true;
  bool HR = true;
  bool VR = true;
  bool HTSG = false;
  bool EXT = false;
  Shutter serial;  ///< The serial port's latch.
};

}  // namespace camsim::cxd1261
