// Rule files, which are read and then judge a small waveform.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/wave/check/check.hpp"
#include "sim/wave/report/data.hpp"
#include "sim/wave/report/page.hpp"
#include "sim/wave/rules/rule_file.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {
namespace {

/// Has the pins that the seeds name, with many edges at one moment, and now and then an x or a z.
std::string crowded_dump(Draws draws) {
  const std::vector<std::string_view> pins{"A",  "B",   "CL",  "SCL", "SDA", "SYNC", "HD",
                                           "VD", "XV1", "XV2", "XV3", "XV4", "H1",   "H2"};
  std::string text = "$timescale 1ns $end\n$var wire 2 D D [1:0] $end\n";
  for (const std::string_view pin : pins) text += fmt::format("$var wire 1 {0} {0} $end\n", pin);
  text += "$enddefinitions $end\n";
  const auto level = [&] {
    return draws.below(200) == 0 ? "xz"[draws.below(2)] : "01"[draws.below(2)];
  };
  for (int time = 0; time < 200; time += 1 + draws.below(8)) {
    const char upper_bit = level();
    text += fmt::format("#{}\nb{}{} D\n", time, upper_bit, level());
    for (const std::string_view pin : pins) text += fmt::format("{}{}\n", level(), pin);
  }
  return text;
}

void check_outcome(const wave::Outcome& outcome, const wave::Window& window) {
  const std::vector<wave::Observation>& kept = outcome.first_violations;
  const std::string& name = outcome.rule->name;
  require(kept.empty() == (outcome.violations == 0) && std::ssize(kept) <= outcome.violations,
          "a rule that fails says when", name);
  require(std::ranges::is_sorted(kept, {}, [](const auto& one) { return one.place.at; }),
          "violations come in the order of time", name);
  for (const wave::Observation& one : kept) {
    require(window.from <= one.from && one.from <= one.to && one.to <= window.to,
            "a violation lies within the dump", name);
    require(!one.text().empty(), "a violation says what is wrong", name);
  }
}

}  // namespace

void fuzz_rules(Case& input) {
  const Path file = scratch_file("case.rules.yaml", input.text());
  const Path dump = scratch_file("case.vcd", crowded_dump(input.draws()));
  std::optional<wave::CheckResult> result;
  const auto refusal = refusal_of([&] {
    wave::RuleLoader loader(wave::RuleLoader::Reach::built_in_only);
    loader.add(Node::load(file));
    result = wave::check(dump, loader.finish(), {});
  });
  if (refusal) {
    // What an include maps may be found wrong at a line of the built-in file.
    for (const wave::BuiltInRules& ours : wave::built_in_rules()) {
      if (refusal->starts_with(ours.name + ":")) return require_line(*refusal, ours.name);
    }
    if (!refusal->ends_with("there is no rule")) require_line(*refusal, file);
    return;
  }
  for (const wave::Outcome& outcome : result->outcomes) check_outcome(outcome, result->window);
  require(!result->passes(true) || result->passes(false), "--strict lets no more pass");
  require(!report_json(*result, true).dump().empty() && !report_junit(*result, dump, true).empty(),
          "the reports can be written");
  if (input.one_in(16))
    require(!report_page(*result, dump, {}, true).empty(), "the page can be written");
}

}  // namespace camsim::fuzz
