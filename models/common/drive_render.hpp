// Turns a stretch of one line's edge table into samples, with the pixel-rate clocks if wanted.
#pragma once

#include "models/common/ccd_pins.hpp"
#include "models/common/edge_table.hpp"

namespace camsim {

/// One line as it is being played.
struct DriveLine {
  const EdgeTable* table;
  Tick start;           ///< The clock at which HD fell.
  PinMask forced_high;  ///< Active-low pulses of the table that are held back.

  /// Returns the levels of all pins in a quarter clock of this line, counted from power-on.
  PinMask levels(Tick quarter) const;

  /// Appends the levels at `from`, then the changes of `pins` before `to`. Both times must lie in
  /// this line. `quarters` ticks four times in each clock.
  void render(const Clock& quarters, Time from, Time to, PinMask pins,
              std::vector<Sample>& out) const;

  /// Gives `sink` the same waveform as `render` does, but its whole pixel clocks as `Repeat`s.
  /// `scratch` is room to work in.
  void play(const Clock& quarters, Time from, Time to, PinMask pins, SampleSink& sink,
            std::vector<Sample>& scratch) const;

 private:
  void play_clocks(const Clock& quarters, Tick first, Tick end, PinMask pins,
                   SampleSink& sink) const;
};

}  // namespace camsim
