#include "sim/lab/web/showcase.hpp"

#include <algorithm>

#include "sim/base/text.hpp"

namespace camsim::lab {

std::vector<std::string> showcase(std::string_view board) {
  if (same_name(board, "cxd1261")) return {"scene=harbour", "gamma=0.45", "lux=1200"};
  // The others find their own exposure. In dim light it is long enough to be watched.
  if (same_name(board, "ss11x")) return {"scene=harbour", "lux=60"};
  if (same_name(board, "mcb100")) return {"scene=harbour", "lux=800"};
  if (same_name(board, "mb86s02")) return {"scene=harbour", "lux=400"};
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
