// A file's times as picoseconds, and how late they may be.
#pragma once

#include <bit>
#include <string_view>

#include "models/common/time.hpp"

namespace camsim::wave {

/// 53 days. The sum of two such times does not overflow.
inline constexpr Time longest_file = Time::max() / 2;

/// Fails if `seconds` is further from 0 than `longest_file`.
Time time_in_file(double seconds);

/// Turns a file's ticks into picoseconds.
class TickScale {
 public:
  /// A tick lasts `factor` / `divisor` picoseconds.
  explicit TickScale(std::uint64_t factor = 1000, std::uint64_t divisor = 1)
      : factor_(factor), divisor_(divisor), last_tick_(most_scaled(divisor) / factor) {}

  /// "1ns", "10 ps", "2.5ns"
  static TickScale parse(std::string_view text);

  Time tick() const { return Time((factor_ + divisor_ - 1) / divisor_); }
  bool holds(std::uint64_t ticks) const { return ticks <= last_tick_; }
  /// Says why it does not hold a time, which the file spells as `ticks`.
  [[noreturn]] void refuse(std::string_view ticks) const;
  Time operator()(std::uint64_t ticks) const {
    return Time(divisor_ == 1 ? ticks * factor_ : (ticks * factor_ + divisor_ / 2) / divisor_);
  }
  /// A hash of a time and of the fraction of a picosecond that it loses, or 0 if it loses none.
  std::uint64_t hash_of_rounding(std::uint64_t ticks) const {
    if (divisor_ == 1 || ticks * factor_ % divisor_ == 0) return 0;
    const double fraction =
        static_cast<double>(ticks * factor_ % divisor_) / static_cast<double>(divisor_);
    const std::uint64_t mixed =
        (std::bit_cast<std::uint64_t>(fraction) + (*this)(ticks).count()) * 0x9E37'79B9'7F4A'7C15;
    return (mixed ^ mixed >> 32) * 0x9E37'79B9'7F4A'7C15;
  }

 private:
  /// The most that ticks times the factor may be: `longest_file`, if 64 bits can hold that.
  static constexpr std::uint64_t most_scaled(std::uint64_t divisor) {
    return divisor < 4 ? longest_file.count() * divisor : UINT64_MAX - divisor;
  }

  std::uint64_t factor_;
  std::uint64_t divisor_;
  std::uint64_t last_tick_;
};

}  // namespace camsim::wave
