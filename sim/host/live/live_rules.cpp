#include "sim/host/live/live_rules.hpp"

namespace camsim {

ReportableRules::ReportableRules(std::shared_ptr<const wave::RuleSet> set) : set_(std::move(set)) {
  for (const wave::TimingRule& rule : set_->rules) {
    const std::string& name = texts_.emplace_back("timing." + rule.name);
    rules_.push_back({name, texts_.emplace_back("keep the rule at " + rule.where)});
  }
}

// A pixel clock can break its rule millions of times a second, so only the first few are reported.
void LiveRules::report(const std::vector<wave::Outcome>& outcomes) {
  constexpr std::size_t most_reported = 3;
  for (const wave::Outcome& outcome : outcomes) {
    std::set<std::string>& reported = reported_[outcome.rule];
    for (const wave::Observation& violation : outcome.first_violations) {
      const wave::Measurement& measurement = *violation.measurement;
      const std::string text = fmt::format("{} should be {}, but {}", measurement.text,
                                           measurement.limits.text(), describe(violation));
      if (reported.size() < most_reported && reported.insert(text).second)
        report_misuse(rules_.of(outcome), text);
    }
  }
}

}  // namespace camsim
