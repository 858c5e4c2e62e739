#include "models/common/rules.hpp"

#include <algorithm>
#include <utility>

#include "models/common/diagnostics.hpp"

namespace camsim {
namespace {

std::vector<Rule>& rule_list() {
  static std::vector<Rule> rules;
  return rules;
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

Concerning::Concerning(ByteView bytes)
    : subject_(Diagnostics::current().bytes_concerned_), outer_(std::exchange(subject_, bytes)) {}

Concerning::~Concerning() { subject_ = outer_; }

ByteView bytes_concerned() { return Diagnostics::current().bytes_concerned(); }

void report_misuse(const Rule& rule, ByteView bytes, std::string text) {
  const Concerning subject(bytes);
  report_misuse(rule, std::move(text));
}

}  // namespace camsim
