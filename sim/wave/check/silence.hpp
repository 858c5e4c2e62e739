// Fails a rule whose pins do not do their part: that stop, never start, or are x or z.
#pragma once

#include <set>

#include "sim/wave/check/circuit.hpp"
#include "sim/wave/check/gauge.hpp"

namespace camsim::wave {

/// The pins for want of which a rule cannot be judged.
struct LackingPins {
  std::set<std::string> absent, left_out, undriven;

  /// If there are any, takes all figures out of the outcome, and names the pins instead.
  void explain(Outcome& outcome) const;
};

class SilenceWatch {
 public:
  SilenceWatch(const Measurement& measurement, Circuit& circuit, Gauge& gauge);

  void begin(Time start) { start_ = start; }
  /// The rule's conditions begin to hold, or cease to.
  void open(Time now) {
    opened_ = now;
    first_opened_ = std::min(first_opened_, now);
  }
  void close(Time now);
  /// The conditions of the rule's file begin to hold, or cease to.
  void enable(bool is_enabled, Time now) {
    disabled_since_ = is_enabled ? never : now;
    if (is_enabled) first_enabled_ = std::min(first_enabled_, now);
  }
  /// Call it when a pin may have become x or come back, or when `is_excused` has changed. That
  /// says that one of the rule's conditions is known to be false.
  void inspect(Time now, bool is_excused);
  void finish(Time end);

  /// Whether all that the rule reads has a level, as of the last `inspect`.
  bool can_see() const { return can_see_; }
  /// How often the pins have changed.
  Tick changes() const;
  /// The mean time between the changes of the busiest pin, once the dump has ended.
  Time pace() const;
  /// An optional pin of a condition counts only if the rule has never applied.
  void add_lacking_pins(LackingPins& lacking, bool has_applied) const;

  /// Fails the rule, or leaves a gap, for what has kept it waiting from `from` to `to` although it
  /// has applied for `length`.
  void report_late_start(Time from, Time to, Time length, const std::string& what);
  /// Leaves a gap if the pins go on, but have long ceased to give what is measured. That last came
  /// at `last`, and was never more than `longest_gap` apart.
  void report_lapse(Time last, Time longest_gap, Time end, const std::string& what);

 private:
  enum class Role {
    subject,
    clock,      ///< A subject that is meant to tick all the time.
    counted,    ///< A subject whose silence would be too low a count.
    data,       ///< Sampled by a clock.
    probed,     ///< Only asked whether it is driven.
    window,     ///< Of a `never`'s own `while`, which says where its other pins must be still.
    condition,  ///< Of any other `while`.
  };

  struct Need {
    Channel* channel;
    Role role;
    /// `idle_so_far`, as of the end of the rule's last stretch.
    Time idle{};
    bool is_dark = false;

    bool is_of_while() const { return role >= Role::window; }
  };

  /// Whether the rule is kept by a pin that is still, or has its own limit for that.
  bool may_always_rest(const Need& need) const;
  /// Holds a pause, as far as it lies in the present stretch of the rule, to the pin's `may_rest`.
  void judge_pause(const Need& need, Time since, Time now);
  /// For how long the rule has applied since the pin last changed, in the stretches that are over.
  Time idle_so_far(const Need& need) const;
  void add_idle_times(Time now);
  void finish_unreadable_start(const Need& need, Time end);
  void finish_rests(const Need& need, Time end);
  void finish_late_start(const Need& need, Time end, Time allowed, bool is_sure);
  /// For how much of the time that counts the pin has been still at the end.
  Time final_rest(const Need& need, Time end) const;

  const Measurement& measurement_;
  Gauge& gauge_;
  std::vector<Need> needs_;
  Time start_{};
  Time end_{};
  Time opened_ = never;
  Time first_opened_ = never;
  Time last_closed_{};
  Time first_enabled_ = never;
  Time disabled_since_{};
  bool can_see_ = false;
  bool has_late_start_ = false;
};

}  // namespace camsim::wave
