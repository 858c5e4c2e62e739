// Holds one measurement's values to its limits, and keeps what a report needs in bounded memory.
#pragma once

#include "sim/wave/check/outcome.hpp"

namespace camsim::wave {

/// How well the times of a dump are known.
struct Precision {
  Time tick{1};
  /// Whether an edge may lie up to a tick from its true time, as in a capture. A simulator's times
  /// are exact.
  bool is_sampled = false;
  /// A slack that every rule gets.
  Time rounding{};
};

/// What the gauges of one run share.
struct GaugeBench {
  Precision precision;
  Locator locator;
  /// Grows whenever a gauge keeps a violation.
  Tick violations_kept = 0;
};

/// "'HD falls' has not come"
std::string has_not_come(std::string_view event);

class Gauge {
 public:
  Gauge(const Measurement& measurement, GaugeBench& bench);

  void judge(double value, Time from, Time to) {
    ++outcome_.judged;
    if (value < calm_low_ || value > calm_high_) [[unlikely]]
      look_closer(value, from, to);
  }
  /// Judges a stretch that has not ended, if it is already past the maximum. `complaint` is
  /// such as "'HD falls' has not come".
  void judge_unfinished(double value, Time from, Time to, std::string_view complaint);
  /// Takes a value into the range that is reported, without judging it.
  void widen_range(double value);
  /// Counts a value whose violations, if any, have been given to `violate` one by one.
  void note(double value, Time from, Time to);

  /// Whether `violate` would do more than count, so that a remark is worth its making.
  bool wants_details() const { return outcome_.first_violations.size() < Outcome::violations_kept; }
  /// Records a violation that came to light at `to`.
  void violate(Time from, Time to, std::optional<double> value, std::string remark = {});
  /// Records that a pin did not do its part from `from` on.
  void violate_by_silence(Time from, Time to, std::string remark);
  void leave_unjudged(std::string what);

  Outcome outcome() const;
  /// The first that `violate_by_silence` was told of.
  const std::optional<Observation>& first_silence() const { return first_silence_; }

 private:
  void look_closer(double value, Time from, Time to);
  /// A time as a value of the limits' quantity, in a measurement of that length.
  double scaled(double time, Time length) const;
  void keep(Observation violation);

  /// A value from the one to the other changes nothing but the count.
  double calm_low_ = Limits::none;
  double calm_high_ = -Limits::none;
  Outcome outcome_;
  const Limits& limits_;
  GaugeBench& bench_;
  double slack_;
  bool has_stated_slack_;
  Tick too_close_ = 0;
  std::optional<Observation> first_silence_;
};

}  // namespace camsim::wave
