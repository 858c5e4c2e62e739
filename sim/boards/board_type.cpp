#include "sim/boards/board_type.hpp"

#include <algorithm>

namespace camsim {

std::vector<Rule> BoardType::sorted_rules() const {
  std::vector<Rule> all;
  for (const std::span<const Rule> table : rules) all.insert(all.end(), table.begin(), table.end());
  std::ranges::sort(all, {}, &Rule::name);
  return all;
}

}  // namespace camsim
