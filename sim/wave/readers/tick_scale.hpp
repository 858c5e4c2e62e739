#pragma once

#include <string_view>

#include "models/common/time.hpp"

namespace camsim::wave {

/// Turns a file's ticks into picoseconds.
class TickScale {
 public:
  /// A tick lasts `factor` / `divisor` picoseconds.
  explicit TickScale(std::uint64_t factor = 1000, std::uint64_t divisor = 1)
      : factor_(factor),
        divisor_(divisor),
        last_tick_((divisor > 2 ? UINT64_MAX - divisor : INT64_MAX / 2) / factor) {}

  /// "1ns", "10 ps", "2.5ns"
  static TickScale parse(std::string_view text);

  Time tick() const { return Time((factor_ + divisor_ - 1) / divisor_); }
  bool holds(std::uint64_t ticks) const { return ticks <= last_tick_; }
  Time operator()(std::uint64_t ticks) const {
    return Time(divisor_ == 1 ? ticks * factor_ : (ticks * factor_ + divisor_ / 2) / divisor_);
  }

 private:
  std::uint64_t factor_;
  std::uint64_t divisor_;
  std::uint64_t last_tick_;
};

}  // namespace camsim::wave
