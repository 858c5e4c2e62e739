// Finds where the levels of samples, as a dump has them, go through one short cycle again and
// again.
#pragma once

#include "models/common/repeat.hpp"

namespace camsim::imaging {

/// As a `Repeat`, but the times are any that the samples have.
struct Cycles {
  std::span<const Sample> samples;
  int length = 0;
  int passes = 0;

  /// The number of samples in a pass.
  int steps() const { return length; }
  /// Returns one of the samples. Both numbers count from 0.
  Sample sample(int pass, int step) const { return samples[pass * length + step]; }
};

/// Returns the cycles with which `samples` begin. If they are too few to be worth it, it returns
/// one pass of a few samples instead. `samples` must not be empty.
Cycles leading_cycles(std::span<const Sample> samples);

}  // namespace camsim::imaging
