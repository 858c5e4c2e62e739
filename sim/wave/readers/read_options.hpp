// What an instrument's export may leave out, and the user supplies.
#pragma once

#include <optional>
#include <string_view>

namespace camsim::wave {

/// A channel goes high above `upper` and low below `lower`, in volts.
struct Threshold {
  double lower;
  double upper;

  /// "0.8V:2V", or "1.5V", which gets a tenth of itself to either side.
  static Threshold parse(std::string_view text);

  /// `was_high` is empty for a channel's first sample.
  bool is_high(double volts, std::optional<bool> was_high) const {
    if (!was_high) return volts > (lower + upper) / 2;
    return *was_high ? volts >= lower : volts > upper;
  }
};

struct ReadOptions {
  /// Samples a second, for a file that has no time base of its own.
  std::optional<double> rate;
  std::optional<Threshold> threshold;
};

/// "100MHz", "24 MS/s" or "1e6", in hertz.
double parse_rate(std::string_view text);

}  // namespace camsim::wave
