#include "sim/scenario/junit.hpp"

#include <algorithm>

#include "sim/base/text.hpp"

namespace camsim::scenario {

std::string to_junit(const std::vector<Outcome>& outcomes) {
  using enum Outcome::Verdict;
  std::string cases;
  double seconds = 0;
  for (const Outcome& outcome : outcomes) {
    const Scenario& scenario = *outcome.scenario;
    seconds += outcome.seconds;
    cases += fmt::format(R"(    <testcase name="{}" classname="{}" file="{}" time="{:.3f}")",
                         escape_markup(scenario.name),
                         escape_markup(scenario.source->at("board").text()),
                         escape_markup(scenario.file.string()), outcome.seconds);
    cases += outcome.verdict == passed
                 ? "/>\n"
                 : fmt::format(">\n      <{0} message=\"{1}\">{2}</{0}>\n    </testcase>\n",
                               outcome.verdict == failed ? "failure" : "error",
                               escape_markup(outcome.text.substr(0, outcome.text.find('\n'))),
                               escape_markup(outcome.text));
  }
  const std::string totals =
      fmt::format(R"(name="camsim" tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                  outcomes.size(), std::ranges::count(outcomes, failed, &Outcome::verdict),
                  std::ranges::count(outcomes, bad_input, &Outcome::verdict), seconds);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0}>\n{1}"
      "  </testsuite>\n</testsuites>\n",
      totals, cases);
}

}  // namespace camsim::scenario
