#include "sim/scenario/stretch_keys.hpp"

#include "sim/base/text.hpp"

namespace camsim::scenario {

Step parse_stretch(const Node& node, Context& context) {
  const Node* during = node.find("during");
  const Step steps = during != nullptr ? parse_steps(*during, context) : [] {};
  const auto length = context.duration(during != nullptr ? node.find("for") : &node.at("for"), "0");
  return [=, &context] {
    const Time end = now() + length();
    steps();
    context.run_for(std::max(end - now(), Time::zero()));
  };
}

std::vector<std::string> patterns_at(const Node& node, std::string_view key) {
  const Node* listed = node.find(key);
  return listed != nullptr ? split(listed->joined(), ", ") : std::vector<std::string>();
}

bool judges_stimulus(const Node& node, const Context& context, PinMask pins) {
  const auto& file = context.simulation.drive_file();
  const Node* choice = node.find("pins_of");
  if (choice == nullptr) return file && (file->replaced & pins) != 0;
  const bool wanted = choice->read([](std::string_view text) {
    return choose("source", text, {"chip", "stimulus"}) == 1;
  });
  if (wanted && !file) choice->fail("no stimulus drives this board's CCD");
  return wanted;
}

Duration exactly(Time time) { return Duration(fmt::format("{} ps", time.count())); }

}  // namespace camsim::scenario
