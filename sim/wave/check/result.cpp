#include "sim/wave/check/result.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {

bool CheckResult::is_broken() const { return std::ranges::any_of(outcomes, &Outcome::is_broken); }

bool CheckResult::has_judged_any() const {
  return std::ranges::count(outcomes, Outcome::Verdict::not_judged, &Outcome::verdict) <
         std::ssize(outcomes);
}

bool CheckResult::passes(bool strict) const {
  if (is_broken() || !has_judged_any()) return false;
  return !strict || (omissions.empty() && std::ranges::none_of(outcomes, &Outcome::is_incomplete));
}

std::string CheckResult::summary() const {
  const auto count = [&](Outcome::Verdict verdict) {
    return std::ranges::count(outcomes, verdict, &Outcome::verdict);
  };
  const auto unjudged = count(Outcome::Verdict::not_judged);
  return fmt::format("{} passed, {} failed{}", count(Outcome::Verdict::pass),
                     count(Outcome::Verdict::fail),
                     unjudged > 0 ? fmt::format(", {} not judged", unjudged) : "");
}

std::vector<std::string> CheckResult::hints() const {
  std::vector<std::string> lines(inverted.size());
  std::ranges::transform(inverted, lines.begin(), &Inverted::hint);
  if (std::ranges::any_of(outcomes, &Outcome::has_silent_pin)) {
    lines.emplace_back(
        "if the design is meant to be in reset or idle there, leave that out with --from and --to "
        "or with a 'while' at the top of the rule file, or give the pin 'may_rest' under 'pins'");
  }
  return lines;
}

std::vector<std::string> CheckResult::gaps() const {
  std::map<std::string, std::vector<std::string>> rules_by_gap;
  for (const Outcome& outcome : outcomes) {
    for (const std::string& gap : outcome.gaps) rules_by_gap[gap].push_back(outcome.rule->name);
  }
  std::vector<std::string> lines = omissions;
  for (const auto& [gap, names] : rules_by_gap)
    lines.push_back(fmt::format("{} ({})", gap, some_of(names, 4)));
  return lines;
}

}  // namespace camsim::wave
