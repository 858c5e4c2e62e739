// waveform.
#include "sim/base/text.hpp"
#include "sim/boards/recording.hpp"
#include "sim/scenario/step.hpp"
#include "sim/wave/diff.hpp"

namespace camsim::scenario {
namespace {

using Pins = std::vector<wave::Layout::Pin>;

Pins pins_at(const Node& node, const Context& context) {
  const Names& names = context.simulation.names();
  const Node* listed = node.find("pins");
  if (listed == nullptr) return choose_pins(names, {});
  return listed->read([&](std::string_view text) { return choose_pins(names, split(text, ", ")); });
}

/// What happens while pins are recorded: the steps under `during`, then the rest of `for`.
Step parse_recorded_stretch(const Node& node, Context& context) {
  const Node* during = node.find("during");
  const Step steps = during != nullptr ? parse_steps(*during, context) : [] {};
  return [&context, steps,
          length = context.duration(during != nullptr ? node.find("for") : &node.at("for"), "0")] {
    const Time end = now() + length();
    steps();
    context.run_for(std::max(end - now(), Time::zero()));
  };
}

/// What is wrong with `actual`, if anything.
std::vector<std::string> compare_with_golden(const Path& golden, const Path& actual,
                                             const wave::DiffOptions& options) {
  const wave::DiffResult result = wave::diff(golden, actual, options);
  std::vector<std::string> lines = result.describe();
  if (!result.pairing.only_in[1].empty()) {
    lines.push_back("the golden lacks " + join(result.pairing.only_in[1], ", "));
  }
  return lines;
}

}  // namespace

Step parse_waveform(const Node& node, Context& context) {
  node.allow_only({"pins", "for", "during", "golden", "tolerance"});
  const Pins pins = pins_at(node, context);
  const Step stretch = parse_recorded_stretch(node, context);
  const Path golden = node.at("golden").path();
  const auto tolerance = context.duration(node.find("tolerance"), "1 ns");

  return [=, &context] {
    const TemporaryFolder scratch;
    const Path actual = scratch.path() / golden.filename();
    Recording recording(context.simulation, actual, pins);
    stretch();
    recording.finish();

    const wave::DiffOptions options{Duration(fmt::format("{} ps", tolerance().count()))};
    if (context.options.update) return context.update_golden(golden, actual);
    if (!exists(golden)) {
      throw Failure{fmt::format("there is no golden {}; --update writes it", golden.string())};
    }
    const std::vector<std::string> faults = compare_with_golden(golden, actual, options);
    if (faults.empty()) return;
    throw Failure{
        fmt::format("the waveform differs from {}\n  {}", golden.string(), join(faults, "\n  "))};
  };
}

}  // namespace camsim::scenario
