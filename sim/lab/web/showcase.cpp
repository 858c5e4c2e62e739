#include "sim/lab/web/showcase.hpp"

#include <algorithm>

#include "sim/base/text.hpp"

namespace camsim::lab {

std::vector<std::string> showcase(std::string_view board) {
  // The others set their own exposure and gamma.
  if (same_name(board, "cxd1261")) return {"scene=harbour", "gamma=0.45", "lux=1200"};
  return {"scene=harbour"};
}

void add_showcase(std::string_view board, std::vector<Assignment>& set) {
  for (const char* name : {"scene", "lux", "f_number", "gamma"}) {
    if (std::ranges::any_of(set, [&](const Assignment& one) { return same_name(one.name, name); }))
      return;
  }
  for (const std::string& text : showcase(board))
    set.insert(set.begin(), Assignment::parse(text, "the lab's scene"));
}

}  // namespace camsim::lab
