#pragma once

#include <string_view>

#include "models/common/time.hpp"

namespace camsim::wave {

/// Turns a file's ticks into picoseconds.
class TickScale {
 public:
  explicit TickScale(std::int64_t femtoseconds = 1'000'000)
      : factor_(std::max<std::int64_t>(femtoseconds / 1000, 1)),
        divisor_(std::max<std::int64_t>(1000 / femtoseconds, 1)),
        last_tick_(divisor_ > 1 ? UINT64_MAX - divisor_ : INT64_MAX / 2 / factor_) {}

  /// "1ns", "10 ps"
  static TickScale parse(std::string_view text);

  Time tick() const { return Time(factor_); }
  bool holds(std::uint64_t ticks) const { return ticks <= last_tick_; }
  Time operator()(std::uint64_t ticks) const {
    return Time(divisor_ == 1 ? ticks * factor_ : (ticks + divisor_ / 2) / divisor_);
  }

 private:
  std::uint64_t factor_;
  std::uint64_t divisor_;
  std::uint64_t last_tick_;
};

}  // namespace camsim::wave
