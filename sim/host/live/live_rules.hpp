// --rules on a live board: timing rules whose violations are reported as a host's misuse is.
#pragma once

#include <deque>

#include "sim/host/live/service.hpp"
#include "sim/taps/rule_watch.hpp"

namespace camsim {

/// A set of timing rules under the names by which the log and --allow know them, "timing.NAME".
/// Reports point into it, so it must outlast the board.
class ReportableRules {
 public:
  explicit ReportableRules(std::shared_ptr<const wave::RuleSet> set);

  const std::shared_ptr<const wave::RuleSet>& set() const { return set_; }
  /// In the order of the set's.
  const std::vector<Rule>& all() const { return rules_; }
  const Rule& of(const wave::Outcome& outcome) const {
    return rules_[outcome.rule - set_->rules.data()];
  }

 private:
  std::shared_ptr<const wave::RuleSet> set_;
  std::deque<std::string> texts_;
  std::vector<Rule> rules_;
};

class LiveRules : public Service {
 public:
  LiveRules(Simulation& simulation, const ReportableRules& rules)
      : rules_(rules), watch_(simulation, rules.set()) {}

  void update() override { report(watch_.catch_up()); }
  void finish() override { report(result_.emplace(watch_.finish()).outcomes); }

  /// Only after `finish`.
  const wave::CheckResult& result() const { return result_.value(); }

 private:
  void report(const std::vector<wave::Outcome>& outcomes);

  const ReportableRules& rules_;
  RuleWatch watch_;
  std::map<const wave::TimingRule*, std::set<std::string>> reported_;
  std::optional<wave::CheckResult> result_;
};

}  // namespace camsim
