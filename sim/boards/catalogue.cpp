#include "sim/boards/catalogue.hpp"

#include <algorithm>

#include "models/common/rules.hpp"
#include "sim/base/text.hpp"

namespace camsim {

#define CAMSIM_BOARD(describe) BoardType describe();
#include "sim/boards/boards.inc"
#undef CAMSIM_BOARD

std::span<const BoardType> board_types() {
  static const std::vector<BoardType> all{
#define CAMSIM_BOARD(describe) describe(),
#include "sim/boards/boards.inc"
#undef CAMSIM_BOARD
  };
  return all;
}

const BoardType& board_type(std::string_view name) {
  std::vector<std::string> names;
  for (const BoardType& type : board_types()) names.emplace_back(type.name);
  return board_types()[choose("board", name, names)];
}

std::vector<Rule> BoardType::rules() const {
  std::vector<Rule> rules = listed_rules();
  std::erase_if(rules, [&](const Rule& rule) {
    const auto begins_it = [&](std::string_view prefix) { return rule.name.starts_with(prefix); };
    return !begins_it(name) && std::ranges::none_of(rule_prefixes, begins_it);
  });
  return rules;
}

}  // namespace camsim
