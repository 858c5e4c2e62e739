#include "sim/wave/report/data.hpp"

#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/formats/junit.hpp"

namespace camsim::wave {
namespace {

using Json = nlohmann::ordered_json;

Json figure(const Limits& limits, std::optional<double> value) {
  return value && std::isfinite(*value) ? Json(limits.for_programs(*value)) : Json();
}

Json json_of(const Observation& observation) {
  Json entry;
  entry["at"] = to_seconds(observation.place.at);
  entry["from"] = to_seconds(observation.from);
  entry["to"] = to_seconds(observation.to);
  entry["value"] = figure(observation.measurement->limits, observation.value);
  entry["text"] = observation.text();
  return entry;
}

Json json_of(const Outcome& outcome) {
  const Limits& limits = outcome.limits();
  Json entry;
  entry["verdict"] = outcome.verdict_in_words();
  entry["unit"] = limits.unit_for_programs();
  entry["minimum"] = figure(limits, limits.minimum);
  entry["maximum"] = figure(limits, limits.maximum);
  entry["measured"] = outcome.measured();
  entry["lowest"] = figure(limits, outcome.lowest);
  entry["highest"] = figure(limits, outcome.highest);
  entry["violations"] = outcome.violations;
  entry["first"] =
      outcome.is_broken() ? Json(to_seconds(outcome.first_violations.front().place.at)) : Json();
  entry["judged"] = outcome.judged;
  entry["margin"] = figure(limits, outcome.margin());
  entry["worst"] = outcome.most_telling() != nullptr ? json_of(*outcome.most_telling()) : Json();
  Json& first = entry["first_violations"] = Json::array();
  for (const Observation& violation : outcome.first_violations) first.push_back(json_of(violation));
  entry["not_judged"] = outcome.gaps;
  return entry;
}

}  // namespace

Json report_json(const CheckResult& result, bool strict) {
  Json all;
  all["passed"] = result.passes(strict);
  for (const Outcome& outcome : result.outcomes)
    all["rules"][outcome.rule->name] = json_of(outcome);
  Json& inverted = all["looks_inverted"] = Json::array();
  for (const auto& [pin, hint] : result.inverted) inverted.emplace_back(pin);
  all["not_judged"] = result.gaps();
  return all;
}

std::string report_junit(const CheckResult& result, const Path& path, bool strict) {
  using enum JunitCase::Result;
  const bool needs_all = strict || !result.has_judged_any();
  std::vector<JunitCase> cases;
  for (const Outcome& outcome : result.outcomes) {
    std::vector<std::string> lines{fmt::format("{}: expected {}. {}", outcome.measurement->text,
                                               outcome.limit(), outcome.figures())};
    for (const std::string& line : outcome.violation_lines()) lines.push_back(line);
    for (const std::string& gap : outcome.gaps) lines.push_back("not judged: " + gap);
    const bool fails = outcome.is_broken() || (needs_all && outcome.is_incomplete());
    cases.push_back({outcome.rule->name, result.rules->title, path.string(),
                     fails                                         ? failure
                     : outcome.verdict() == Outcome::Verdict::pass ? passed
                                                                   : skipped,
                     join(lines, "\n")});
  }
  if (!result.omissions.empty()) {
    cases.push_back({"the whole file is read", result.rules->title, path.string(),
                     strict ? failure : skipped, join(result.omissions, "\n")});
  }
  return to_junit(cases);
}

}  // namespace camsim::wave
