#pragma once

#include "models/common/pins.hpp"

namespace camsim {

/// For a board whose chip can put outputs into high impedance. Samples show such a pin as high.
class ReleasingBoard {
 public:
  virtual ~ReleasingBoard() = default;

  /// This is asked while samples are being handed over, and answers for them: it must not catch up.
  virtual PinMask released_pins() = 0;
};

}  // namespace camsim
