#include <memory>
#include <utility>

#include "sim/base/text.hpp"
#include "sim/scenario/recording/recording_update.hpp"
#include "sim/scenario/step.hpp"
#include "sim/taps/fingerprint.hpp"

namespace camsim::scenario {

Step parse_fingerprint(const Node& node, Context& context) {
  node.allow_only({"pins", "picture"});
  const Node* pins = node.find("pins");
  const Node* picture = node.find("picture");
  for (const Node& entry : node.entries()) entry.text();
  if (pins == nullptr && picture == nullptr) node.fail("give 'pins', 'picture' or both");

  // Steps are parsed at power-on, which is where the pins' fingerprint starts.
  const auto watcher =
      pins != nullptr ? std::make_shared<PinFingerprint>(context.simulation.board()) : nullptr;
  return [=, &node, &context] {
    const auto require = [&](std::string_view what, const Node& wanted, const std::string& seen) {
      if (context.update != nullptr) return context.update->take_fingerprint(wanted, seen);
      if (!same_name(wanted.text(), seen)) throw Failure::mismatch(what, wanted.text(), seen);
    };
    if (context.update != nullptr)
      context.update->take_last_bytes(node, std::exchange(context.heard, {}));
    if (pins != nullptr) require("the pins have not moved as they did", *pins, watcher->value());
    if (picture != nullptr)
      require("the picture is not as it was", *picture, picture_fingerprint(context.simulation));
  };
}

}  // namespace camsim::scenario
