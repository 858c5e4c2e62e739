#include <memory>
#include <optional>

#include "sim/base/text.hpp"
#include "sim/scenario/step.hpp"
#include "sim/simulation/fingerprint.hpp"

namespace camsim::scenario {

Step parse_fingerprint(const Node& node, Context& context) {
  node.allow_only({"pins", "picture"});
  const auto text_at = [&](std::string_view key) -> std::optional<std::string> {
    if (node.find(key) == nullptr) return std::nullopt;
    return node.at(key).text();
  };
  const auto pins = text_at("pins");
  const auto picture = text_at("picture");
  if (!pins && !picture) node.fail("give 'pins', 'picture' or both");

  // Steps are parsed at power-on, which is where the pins' fingerprint starts.
  const auto watcher =
      pins ? std::make_shared<PinFingerprint>(context.simulation.board()) : nullptr;
  return [=, &context] {
    const auto require = [](std::string_view what, const std::string& wanted,
                            const std::string& seen) {
      if (!same_name(wanted, seen)) throw Failure::mismatch(what, wanted, seen);
    };
    if (pins) require("the pins have not moved as they did", *pins, watcher->value());
    if (picture)
      require("the picture is not as it was", *picture, picture_fingerprint(context.simulation));
  };
}

}  // namespace camsim::scenario
