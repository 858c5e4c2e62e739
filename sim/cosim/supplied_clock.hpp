// The simulator's clock in the place of a board's oscillator. Each edge that counts moves the
// board's time on by one tick of that oscillator, so its outputs keep step whatever the clock does.
// The board is told the measured frequency, so that its seconds are the simulator's too.
#pragma once

#include "sim/boards/parts/clocked_board.hpp"

namespace camsim::cosim {

class SuppliedClock {
 public:
  /// Call it inside the board's kernel, when the pin first gets a level.
  SuppliedClock(ClockedBoard& board, Time time, bool level);

  /// Returns whether the frequency has been measured anew, which calls for `tell_frequency`.
  bool follow(Time time, bool level);
  /// Between edges the board's time goes on, but never as far as the next.
  Time board_time(Time time) const;

  /// These two are for inside the kernel.
  void tell_frequency();
  void notice_frequency_in_use();

 private:
  bool measure(Time time);

  ClockedBoard& board_;
  ClockedBoard::ClockPin pin_;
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
