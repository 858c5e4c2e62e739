// --strict and --allow: which broken rules fail a run.
#pragma once

#include <set>

#include "models/common/report.hpp"
#include "sim/base/arguments.hpp"

namespace camsim {

class Strictness {
 public:
  void add_to(std::vector<Argument>& arguments);
  /// Call it once the arguments have been parsed. Fails if --allow names a rule that is neither
  /// the board's nor among `others`.
  void choose_allowed(std::string_view board, const std::vector<Rule>& others = {});

  const std::set<std::string_view>& allowed() const { return allowed_; }
  bool forbids(std::string_view rule) const { return strict_ && !allowed_.contains(rule); }

 private:
  bool strict_ = false;
  std::vector<std::string> allow_;
  std::set<std::string_view> allowed_;
};

}  // namespace camsim
