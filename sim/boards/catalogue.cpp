#include "sim/boards/catalogue.hpp"

#include <algorithm>

#include "models/common/rules.hpp"
#include "sim/base/text.hpp"

namespace camsim {

#define CAMSIM_BOARD(describe) BoardType describe();
#include "sim/boards/boards.inc"
#undef CAMSIM_BOARD

namespace {

std::vector<BoardType> boards_and_parts() {
  return {
#define CAMSIM_BOARD(describe) describe(),
#include "sim/boards/boards.inc"
#undef CAMSIM_BOARD
  };
}

}  // namespace

std::span<const BoardType> board_types() {
  static const std::vector<BoardType> boards = [] {
    std::vector<BoardType> all = boards_and_parts();
    std::erase_if(all, [](const BoardType& type) { return type.is_part; });
    return all;
  }();
  return boards;
}

const BoardType& board_type(std::string_view name) {
  static const std::vector<BoardType> all = boards_and_parts();
  std::vector<std::string> names(all.size());
  std::ranges::transform(all, names.begin(), &BoardType::name);
  return all[choose("board", name, names)];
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
