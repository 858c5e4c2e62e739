#pragma once

#include <array>
#include <vector>

#include "models/common/time.hpp"

namespace camsim::wave {

/// The extremes and the commonest of many lengths, in bounded memory.
class Tally {
 public:
  /// Lengths within `slack` of each other count as the same.
  /// `is_rounded` says that they were the same before a file rounded them to its tick.
  Tally(Time slack, bool is_rounded) : slack_(slack), is_rounded_(is_rounded) {}

  void add(Time length);

  Tick count() const { return count_; }
  Time minimum() const { return minimum_; }
  Time maximum() const { return maximum_; }
  bool varies() const { return count_ > 0 && maximum_ - minimum_ > slack_; }
  /// The commonest length; for rounded ones, `mean`.
  Time typical() const;
  /// Of the commonest and those within the slack of it. It is finer than the file's tick.
  Time mean() const;

 private:
  struct Occurrences {
    Time length{};
    Tick count = 0;
  };

  struct Bin {
    std::array<Occurrences, 5> lengths;  ///< The first few different ones.
    Time excess{};                       ///< Of all of them over the first.
    Tick count = 1;

    void add(Time length);
  };

  const Bin& commonest() const;
  void drop_rarest();

  Time slack_;
  bool is_rounded_;
  std::vector<Bin> bins_;
  Tick count_ = 0;
  Time minimum_ = never;
  Time maximum_{};
};

}  // namespace camsim::wave
