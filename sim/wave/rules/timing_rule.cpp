#include "sim/wave/rules/timing_rule.hpp"

#include <algorithm>
#include <set>

#include "sim/base/text.hpp"

namespace camsim::wave {

std::vector<const Expression*> pins_in(const Measurement& measurement) {
  Expression all{Expression::Operator::all, Expression::Type::condition};
  for (const Term& term : measurement.terms) all.operands.push_back(term.expression);
  for (const Term& term : measurement.data) all.operands.push_back(term.expression);
  for (const auto& [event, weight, is_clock] : measurement.counted)
    all.operands.push_back(event.expression);
  for (const Term& term : measurement.conditions) all.operands.push_back(term.expression);
  return pins_in(all);
}

bool TimingRule::reads(const std::string& pin) const {
  return std::ranges::any_of(cases, [&](const Measurement& one) {
    return std::ranges::count(pins_in(one), pin, &Expression::pin) > 0;
  });
}

std::vector<const Expression*> RuleSet::pins() const {
  std::vector<const Expression*> all;
  std::set<std::string_view> names;
  for (const TimingRule& rule : rules) {
    for (const Measurement& measurement : rule.cases) {
      for (const Expression* pin : pins_in(measurement)) {
        if (names.insert(pin->pin).second) all.push_back(pin);
      }
    }
  }
  return all;
}

PinTraits RuleSet::traits_of(const std::string& pin) const {
  if (const auto exact = traits.find(pin); exact != traits.end()) return exact->second;
  for (const auto& [name, stated] : traits) {
    if (same_name(name, pin)) return stated;
  }
  return {};
}

}  // namespace camsim::wave
