// The simulator's clock in the place of a board's oscillator. Each edge that counts moves the
// board's time on by one tick of that oscillator, so its outputs keep step whatever the clock does.
// The board is told the measured frequency, so that its seconds are the simulator's too.
#pragma once

#include "sim/boards/description.hpp"

namespace camsim::cosim {

class SuppliedClock {
 public:
  /// Call it inside the board's kernel, when the pin first gets a level.
  SuppliedClock(const Oscillator& oscillator, Time time, bool level);

  /// Returns whether the frequency has been measured anew, which calls for `tell_frequency`.
  bool follow(Time time, bool level);
  /// Between edges the board's time goes on, but never as far as the next.
  Time board_time(Time time) const;

  /// Fits the board with an oscillator of the measured frequency. Call it inside the board's
  /// kernel.
  void tell_frequency();
  /// Follows a change of the frequency at which the board runs. Call it inside the board's kernel.
  void notice_frequency_in_use();

 private:
  bool measure(Time time);

  const Oscillator& oscillator_;
  Frequency in_use_;
  Clock ticks_;
  bool level_;
  Tick tick_ = -1;  // None before the first rise, which is power-on.
  Time edge_at_;

  Tick window_tick_ = 0;
  Time window_start_;
  double measured_hertz_ = 0;
};

}  // namespace camsim::cosim
