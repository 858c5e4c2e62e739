// The user's own timing generator, from a waveform file, in the place of a chip's outputs.
#pragma once

#include "models/common/pins.hpp"

namespace camsim {

/// A board gets one from `BoardContext::open_outside_drive`.
class OutsideDrive {
 public:
  virtual ~OutsideDrive() = default;

  /// Returns the pins that the file has. The others stay high.
  virtual PinMask pins() const = 0;

  /// Gives `sink` the changes before `time` that it has not had yet. Returns false once the file
  /// has ended.
  virtual bool play_until(Time time, SampleSink& sink) = 0;
};

}  // namespace camsim
