// Notices a pin that rests at the level where its pulses should be.
#pragma once

#include <array>

#include "sim/wave/rules/gauge.hpp"

namespace camsim::wave {

class Polarity {
 public:
  void follow(const Edge& edge);

  /// For a pin that has pulses, and is at the wrong level for most of the time up to `end`: that
  /// level, and the share of the time.
  std::optional<std::pair<Level, double>> wrong_rest(role::Pin pin, Time end) const;

 private:
  struct Dwell {
    std::array<Time, 4> at_level{};
    Level level = Level::unknown;
    Time since{};
    bool has_moved = false;
  };

  std::array<Dwell, role::count> pins_;
};

}  // namespace camsim::wave
