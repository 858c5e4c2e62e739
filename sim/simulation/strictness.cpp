#include "sim/simulation/strictness.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue/catalogue.hpp"

namespace camsim {

void Strictness::add_to(std::vector<Argument>& arguments) {
  arguments.insert(
      arguments.end(),
      {{"--strict", "", "Exit with 1 if the host broke a rule", &strict_},
       {"--allow", "RULE,...", "Let these pass; describe --rules lists them", &allow_}});
}

void Strictness::choose_allowed(std::string_view board, const std::vector<Rule>& others) {
  std::vector<Rule> rules = board_type(board).sorted_rules();
  rules.insert(rules.end(), others.begin(), others.end());
  std::vector<std::string> names(rules.size());
  std::ranges::transform(rules, names.begin(), &Rule::name);
  for (const std::string& name : names_in(allow_))
    allowed_.insert(rules[within("--allow", [&] { return choose("rule", name, names); })].name);
}

}  // namespace camsim
