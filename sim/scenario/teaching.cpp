#include "sim/scenario/teaching.hpp"

#include "sim/base/text.hpp"

namespace camsim::scenario {

void check_look(const Node& step, Context& context) {
  const Node* look = step.find("look");
  if (look == nullptr) return;
  look->allow_only({"pins", "line", "clock", "clocks", "panel", "column", "row"});
  const Node* panel = look->find("panel");
  if (panel == nullptr) return;
  try {
    panel->read([](std::string_view name) {
      return choose("panel", name, {"sensor", "charge", "editor", "scopes", "loops"});
    });
  } catch (const InputError& error) {
    context.remarks.emplace_back(error.what());
  }
}

std::string evidence_of(const Failure& failure, std::string_view verb) {
  if (!failure.plain.empty()) return failure.plain;
  std::string text = join(split(failure.text.substr(failure.text.find(" s: ") + 4), " \n"), " ");
  for (const auto& [from, to] :
       {std::pair<std::string_view, std::string>{" is wrong expected:", fmt::format(" {}", verb)},
        {" expected:", fmt::format("; it {}", verb)},
        {" seen:", ", but it measured"}}) {
    if (const std::size_t at = text.find(from); at != std::string::npos)
      text.replace(at, from.size(), to);
  }
  return text;
}

}  // namespace camsim::scenario
