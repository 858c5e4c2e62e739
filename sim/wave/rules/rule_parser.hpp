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

/// Throws an InputError that names the line of a mistake.
TimingRule parse_rule(const Node& node, const RuleContext& context);

}  // namespace camsim::wave
