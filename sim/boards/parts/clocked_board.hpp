#pragma once

#include <string_view>

#include "models/common/time.hpp"

namespace camsim {

/// For a board whose oscillator a simulator may replace with a clock of its own.
class ClockedBoard {
 public:
  struct ClockPin {
    std::string_view name;
    int edges_that_count;  ///< In each cycle: the rise, or the fall too.
    double lowest_hertz;
    double highest_hertz;
  };

  virtual ~ClockedBoard() = default;

  virtual ClockPin clock_pin() const = 0;
  virtual Frequency oscillator_in_use() = 0;
  /// At once at time 0, and otherwise from the next frame.
  virtual void fit_oscillator(std::int64_t hertz) = 0;
};

}  // namespace camsim
