// Takes one measurement of a rule, again and again, for as long as the rule applies.
#pragma once

#include "sim/wave/check/silence.hpp"

namespace camsim::wave {

class Meter : public Logic::Process {
 public:
  /// Makes the meter for that kind of measurement, and adds it to the circuit.
  static Meter& add(const Measurement& measurement, Circuit& circuit, GaugeBench& bench);

  Meter(const Measurement& measurement, Circuit& circuit, GaugeBench& bench);

  void begin(Time start) { silence_.begin(start); }
  void finish(Time end);
  /// So far, or after `finish` in all.
  Outcome outcome() const;
  /// The first fault of a pin: that it is x, or is still for too long.
  const std::optional<Observation>& first_silence() const { return gauge_.first_silence(); }
  void add_lacking_pins(LackingPins& lacking) const {
    silence_.add_lacking_pins(lacking, has_applied_);
  }

 protected:
  /// Whether the rule applied, with all its pins readable, just before a moment and just after it.
  struct Activity {
    bool before;
    bool after;
    bool throughout() const { return before && after; }
  };

  /// Every `run` begins with this.
  Activity follow_conditions(Time now) {
    if (conditions_.empty() && !logic_.is_unusual()) return {is_active_, is_active_};
    return update_activity(now);
  }
  /// The rule ceases to apply, or the dump ends. `run` has to call it for the former.
  virtual void interrupt(Time now) = 0;
  /// What `run` must be called for, besides changes of the conditions.
  virtual std::vector<Tap> triggers() const { return terms_; }
  /// Called once, when the dump has ended.
  virtual void conclude(Time /*end*/) {}
  /// Lets a meter put its own figures into the outcome.
  virtual void complete(Outcome& /*outcome*/) const {}

  const Measurement& measurement_;
  std::vector<Tap> terms_;
  Gauge gauge_;
  SilenceWatch silence_;
  /// When the rule last became active.
  Time active_since_{};
  /// Whether the conditions of the rule's file hold.
  bool is_enabled_ = false;

 private:
  Activity update_activity(Time now);

  Logic& logic_;
  std::vector<Tap> conditions_;
  bool is_active_ = false;
  bool applies_ = false;
  bool has_applied_ = false;
  bool is_excused_ = false;
};

/// For a measurement that `is_of_stretches`.
std::unique_ptr<Meter> make_stretch_meter(const Measurement& measurement, Circuit& circuit,
                                          GaugeBench& bench);
/// For a measurement that is not of stretches.
std::unique_ptr<Meter> make_edge_meter(const Measurement& measurement, Circuit& circuit,
                                       GaugeBench& bench);

}  // namespace camsim::wave
