// Automatic white balance: moves the red and blue gains until the whitish pixels are neutral.
#pragma once

#include "models/mb86s02/processor.hpp"

namespace camsim::mb86s02 {

class Awb {
 public:
  void reset(const Registers& registers);

  /// Returns the gains for the frame that is starting.
  WhiteBalance balance(const Registers& registers) const;

  /// Stores W_AVGB and W_AVGR.
  void update(Registers& registers, const Statistics& frame);

 private:
  double red_ = 0;
  double blue_ = 0;
  int frames_skipped_ = 0;
};

}  // namespace camsim::mb86s02
