// Reads one entry of a rule file's `rules`.
#pragma once

#include "sim/base/document.hpp"
#include "sim/wave/rules/timing_rule.hpp"

namespace camsim::wave {

/// What a file gives to all of its rules.
struct RuleContext {
  Vocabulary vocabulary;
  std::vector<Term> conditions = {};
  std::optional<Term> clock = {};
  Slack slack = {};
};

/// All of these throw an InputError that names the line of a mistake.
TimingRule parse_rule(const Node& node, const RuleContext& context);
Term parse_term(const Node& node, const Vocabulary& vocabulary);
Term parse_condition(const Node& node, const Vocabulary& vocabulary);
/// An event, or a pin's name alone for its rise.
Term parse_clock(const Node& node, const Vocabulary& vocabulary);
/// A time, or "1 tick".
Slack parse_slack(const Node& node);

}  // namespace camsim::wave
