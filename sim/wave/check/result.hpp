// What became of all the rules of one run.
#pragma once

#include "sim/wave/check/casting.hpp"
#include "sim/wave/check/outcome.hpp"

namespace camsim::wave {

struct CheckResult {
  struct Inverted {
    std::string pin;
    /// "SYNC looks inverted: it is low 92 % of the time; try --map 'SYNC=!SYNC'"
    std::string hint;
  };

  std::shared_ptr<const RuleSet> rules;
  /// One for each rule.
  std::vector<Outcome> outcomes;
  Casting casting;
  Window window;
  std::vector<Inverted> inverted = {};
  /// What the reader has passed over of the rules' pins.
  std::vector<std::string> omissions = {};

  bool is_broken() const;
  bool has_judged_any() const;
  /// "2 passed, 1 failed, 1 not judged"
  std::string summary() const;
  /// What the verdicts do not cover, a sentence for each cause.
  std::vector<std::string> gaps() const;
  /// What may lie behind the failures, and what to do about it.
  std::vector<std::string> hints() const;
  /// With `strict`, all must have been judged, too.
  bool passes(bool strict) const;
};

}  // namespace camsim::wave
