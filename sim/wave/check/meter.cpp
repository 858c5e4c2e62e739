#include "sim/wave/check/meter.hpp"

#include <utility>

#include "sim/base/text.hpp"

namespace camsim::wave {

Meter& Meter::add(const Measurement& measurement, Circuit& circuit, GaugeBench& bench) {
  std::unique_ptr<Meter> meter = measurement.is_of_stretches()
                                     ? make_stretch_meter(measurement, circuit, bench)
                                     : make_edge_meter(measurement, circuit, bench);
  std::vector<Tap> triggers = meter->triggers();
  for (const Tap& condition : meter->conditions_) triggers.push_back({condition.net, Tap::both});
  return circuit.logic().add(std::move(meter), triggers);
}

Meter::Meter(const Measurement& measurement, Circuit& circuit, GaugeBench& bench)
    : measurement_(measurement),
      gauge_(measurement, bench),
      silence_(measurement, circuit, gauge_),
      logic_(circuit.logic()) {
  for (const Term& term : measurement.terms) terms_.push_back(circuit.compile(*term.expression));
  for (const Term& term : measurement.conditions)
    conditions_.push_back(circuit.compile(*term.expression));
}

Meter::Activity Meter::update_activity(Time now) {
  bool applies = true;
  bool is_excused = false;
  bool is_enabled = true;
  for (std::size_t n = 0; n < conditions_.size(); ++n) {
    const Tap& condition = conditions_[n];
    applies = applies && condition.net->known && condition.holds();
    is_excused = is_excused || (condition.net->known && !condition.holds());
    if (n < measurement_.file_conditions) is_enabled = applies;
  }
  if (std::exchange(is_enabled_, is_enabled) != is_enabled) silence_.enable(is_enabled, now);
  if (logic_.is_unusual() || (is_excused != is_excused_ && !silence_.can_see()))
    silence_.inspect(now, is_excused);
  is_excused_ = is_excused;
  if (applies != applies_) applies ? silence_.open(now) : silence_.close(now);
  applies_ = applies;
  has_applied_ = has_applied_ || applies;

  const bool is_active = applies && silence_.can_see();
  if (is_active && !is_active_) active_since_ = now;
  const bool was_active = std::exchange(is_active_, is_active);
  // An asynchronous reset cuts pulses short at the very moment at which it comes.
  if (was_active && !is_enabled) interrupt(now);
  return {was_active && is_enabled, is_active};
}

void Meter::finish(Time end) {
  if (is_active_) interrupt(end);
  conclude(end);
  silence_.finish(end);
}

Outcome Meter::outcome() const {
  Outcome outcome = gauge_.outcome();
  complete(outcome);
  outcome.pace = silence_.pace();
  if (!has_applied_ && !conditions_.empty() && outcome.violations == 0) {
    std::vector<std::string> texts;
    for (const Term& term : measurement_.conditions) texts.push_back(quote(term.text));
    outcome.obstacle = join(texts, " with ") + " never holds";
  }
  LackingPins lacking;
  add_lacking_pins(lacking);
  lacking.explain(outcome);
  return outcome;
}

}  // namespace camsim::wave
