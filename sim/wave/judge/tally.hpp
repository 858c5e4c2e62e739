#pragma once

#include <vector>

#include "models/common/time.hpp"

namespace camsim::wave {

/// The extremes and the commonest of many lengths, in bounded memory.
class Tally {
 public:
  /// Lengths within `slack` of each other count as the same.
  explicit Tally(Time slack) : slack_(slack) {}

  void add(Time length);

  Tick count() const { return count_; }
  Time minimum() const { return minimum_; }
  Time maximum() const { return maximum_; }
  bool varies() const { return count_ > 0 && maximum_ - minimum_ > slack_; }
  /// The mean of the commonest, which is finer than the file's tick.
  Time typical() const;

 private:
  struct Bin {
    Time first;
    Time excess;
    Tick count;
  };

  Time slack_;
  std::vector<Bin> bins_;
  Tick count_ = 0;
  Time minimum_ = never;
  Time maximum_{};
};

}  // namespace camsim::wave
