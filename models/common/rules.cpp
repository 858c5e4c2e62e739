#include "models/common/rules.hpp"

#include <algorithm>
#include <utility>

namespace camsim {
namespace {

std::vector<Rule>& rule_list() {
  static std::vector<Rule> rules;
  return rules;
}

ByteView& report_subject() {
  static ByteView bytes;
  return bytes;
}

}  // namespace

ListedRule::ListedRule(const char* its_name, const char* its_remedy) noexcept
    : Rule{its_name, its_remedy} {
  rule_list().push_back({name, remedy});
}

std::vector<Rule> listed_rules() {
  std::vector<Rule> rules = rule_list();
  std::ranges::sort(rules, {}, &Rule::name);
  return rules;
}

Concerning::Concerning(ByteView bytes) : outer_(std::exchange(report_subject(), bytes)) {}

Concerning::~Concerning() { report_subject() = outer_; }

ByteView bytes_concerned() { return report_subject(); }

void report_misuse(const Rule& rule, ByteView bytes, std::string text) {
  const Concerning subject(bytes);
  report_misuse(rule, std::move(text));
}

}  // namespace camsim
