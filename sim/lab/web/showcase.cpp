#include "sim/lab/web/showcase.hpp"

#include <algorithm>

#include "sim/base/text.hpp"
#include "sim/boards/catalogue/catalogue.hpp"

namespace camsim::lab {

std::vector<std::string> showcase(std::string_view board) { return board_type(board).lab.settings; }

void add_showcase(std::string_view board, std::vector<Assignment>& set) {
  const auto is_set = [&set](std::string_view name) {
    return std::ranges::any_of(set,
                               [&](const Assignment& one) { return same_name(one.name, name); });
  };
  // The lab's settings make a good picture only together, and with the usual lens.
  if (is_set("scene") || is_set("lux") || is_set("f_number")) return;
  std::vector<Assignment> ours;
  for (const std::string& text : showcase(board)) {
    ours.insert(ours.begin(), Assignment::parse(text, "the lab's scene"));
    if (is_set(ours.front().name)) return;
  }
  set.insert(set.begin(), ours.begin(), ours.end());
}

}  // namespace camsim::lab
