#include "sim/scenario/sweep.hpp"

#include <cmath>
#include <utility>

#include "sim/base/numbers.hpp"
#include "sim/scenario/scenario.hpp"

namespace camsim::scenario {
namespace {

void check_case_count(const Node& node, double count) {
  if (count < 1) node.fail("there is nothing to sweep over");
  if (count > most_cases) node.fail(fmt::format("a sweep is limited to {} cases", most_cases));
}

std::vector<std::string> swept_values(const Node& node) {
  std::vector<std::string> values;
  if (node.kind() != Node::Kind::map) {
    for (const Node& item : node.items()) values.push_back(item.text());
    return values;
  }
  node.allow_only({"from", "to", "step"});
  const auto number = [](std::string_view text) { return parse_number(text); };
  const double from = node.at("from").read(number);
  const double to = node.at("to").read(number);
  const double step = node.find("step") != nullptr ? node.at("step").read(number)
                      : to < from                  ? -1
                                                   : 1;
  const double count = step == 0 ? 0 : std::floor((to - from) / step + 1e-9) + 1;
  check_case_count(node, count);
  for (int n = 0; n < count; ++n) values.push_back(fmt::format("{:.12g}", from + n * step));
  return values;
}

}  // namespace

std::vector<std::vector<Assignment>> parse_sweep(const Node& node) {
  std::vector<std::vector<Assignment>> cases;
  if (node.kind() != Node::Kind::map) {
    for (const Node& row : node.items()) {
      cases.emplace_back();
      for (const Node& cell : row.entries()) cases.back().push_back(assignment_from(cell));
    }
    check_case_count(node, static_cast<double>(cases.size()));
    return cases;
  }
  cases.emplace_back();
  for (const Node& axis : node.entries()) {
    const std::vector<std::string> values = swept_values(axis);
    check_case_count(axis, static_cast<double>(cases.size() * values.size()));
    for (const auto& so_far : std::exchange(cases, {})) {
      for (const std::string& value : values) {
        cases.emplace_back(so_far).push_back({axis.key(), value, axis.where(), axis.folder()});
      }
    }
  }
  return cases;
}

}  // namespace camsim::scenario
