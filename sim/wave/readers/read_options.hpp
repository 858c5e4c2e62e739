// What an instrument's export may leave out, and the user supplies.
#pragma once

#include <memory>
#include <optional>
#include <string>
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

/// The files that are opened with one ReadOptions, or with copies of it, are those of one command.
/// Open them all before reading any.
struct ReadOptions {
  /// Samples a second. It is for the files that state no rate; and if there are none of those, it
  /// takes the place of the rates that the files state.
  std::optional<double> rate;
  std::optional<Threshold> threshold;
  /// Whether a file has been opened that states no rate.
  std::shared_ptr<bool> rate_is_needed = std::make_shared<bool>();
};

/// "100MHz", "24 MS/s" or "1e6", in hertz.
double parse_rate(std::string_view text);
/// The rate in a session's description, which has nothing or 0 for an unknown one.
std::optional<double> stated_rate_in(std::string_view text);
/// "24 MHz"
std::string format_rate(double hertz);

/// Parts "1.5 V" into "1.5" and "V".
std::pair<std::string_view, std::string_view> number_and_unit(std::string_view text);

}  // namespace camsim::wave
