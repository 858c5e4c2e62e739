// waveform, measure and check.
#include <functional>

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/scenario/bounds.hpp"
#include "sim/scenario/byte_keys.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/scenario/step.hpp"
#include "sim/simulation/recording.hpp"
#include "sim/wave/chart/difference_chart.hpp"
#include "sim/wave/judge/measure.hpp"
#include "sim/wave/rules/check.hpp"

namespace camsim::scenario {
namespace {

using Pins = std::vector<wave::Layout::Pin>;

/// The pins that the step lists, or else `usual`. With neither, all but the pixel-rate pins.
Pins pins_of(const Node& step, const Names& names, const std::vector<std::string>& usual = {}) {
  const Node* listed = step.find("pins");
  if (listed == nullptr) return choose_pins(names, usual);
  return listed->read([&](std::string_view text) { return choose_pins(names, split(text, ", ")); });
}

/// The pins for `wave::measure` or `wave::check`, which know a signal's role by its name. So the
/// board's sync pins are HD and VD here, in `usual` and in the result, whatever it calls them.
Pins pins_in_roles(const Node& step, const Board& board, std::vector<std::string> usual) {
  const PinRoles& roles = board.description().pins;
  const std::pair<std::string, std::optional<BoardPin>> syncs[] = {{"HD", roles.line_sync},
                                                                   {"VD", roles.field_sync}};
  for (const auto& [role, sync] : syncs) {
    if (sync) std::ranges::replace(usual, role, sync->name);
  }
  std::erase_if(usual,
                [&](const std::string& name) { return board.names().find(name) == nullptr; });
  Pins pins = pins_of(step, board.names(), usual);
  for (wave::Layout::Pin& pin : pins) {
    for (const auto& [role, sync] : syncs) {
      if (sync && sync->bit == pin.bit) pin.name = role;
    }
  }
  return pins;
}

/// Records pins to a file while the steps under `during` run, and then for the rest of `for`.
std::function<void(const Path&, Time)> parse_recording(const Node& node, Context& context,
                                                       const Pins& pins) {
  const Node* during = node.find("during");
  const Step steps = during != nullptr ? parse_steps(*during, context) : [] {};
  const auto length = context.duration(during != nullptr ? node.find("for") : &node.at("for"), "0");
  return [=, &context](const Path& path, Time timescale) {
    Recording recording(context.simulation, path, pins, timescale);
    const Time end = now() + length();
    steps();
    context.run_for(std::max(end - now(), Time::zero()));
    recording.finish();
  };
}

/// A list, or one text with commas.
std::vector<std::string> patterns_at(const Node& node, std::string_view key) {
  const Node* listed = node.find(key);
  return listed != nullptr ? split(listed->joined(), ", ") : std::vector<std::string>();
}

Duration exactly(Time time) { return Duration(fmt::format("{} ps", time.count())); }

void compare_with_golden(Context& context, const Path& golden, const Path& actual,
                         const wave::DiffOptions& options, bool strict) {
  const wave::DiffResult result = wave::diff(golden, actual, options);
  std::vector<std::string> faults = result.describe();
  // A pin that the step records must be compared. The golden may have more.
  for (const wave::Gap& gap : result.pairing.gaps) {
    const std::string what = gap.names.empty() ? gap.why : some_of(gap.names) + ", " + gap.why;
    if (gap.side == 1) {
      faults.push_back(fmt::format("the golden {} {}",
                                   gap.why.starts_with("only") ? "lacks" : "has no one partner for",
                                   join(gap.names, ", ")));
    } else {
      (strict ? faults : context.remarks).push_back("not compared: " + what);
    }
  }
  if (faults.empty()) return;
  if (context.options.out.empty()) {
    faults.emplace_back("--out FOLDER keeps the actual trace and a chart");
  } else {
    const Path trace = context.evidence_path(golden, ".vcd");
    const Path chart = context.evidence_path(golden, ".svg");
    wave::convert(actual, trace);
    write_file(chart, wave::chart_of_difference(result, {}));
    faults.push_back(fmt::format("see {} and {}", chart.string(), trace.string()));
  }
  throw Failure{
      fmt::format("the waveform differs from {}\n  {}", golden.string(), join(faults, "\n  ")),
      false, "the waveform differs from the expected one"};
}

const std::vector<std::string> quantities{"period", "width",    "phase",
                                          "pulses", "exposure", "lines_per_field"};
enum Quantity {
  period_of_pin,
  width_of_pin,
  phase_of_pin,
  pulses_of_pin,
  exposure_time,
  field_lines
};

/// The least, the typical and the greatest; none if the recording does not show the quantity.
std::vector<double> values_of(const wave::Measurements& all, Quantity quantity) {
  const wave::Measurements::Pin& pin = all.pins.front();
  if (quantity == pulses_of_pin) return std::vector<double>(3, static_cast<double>(pin.pulses));
  const wave::Tally* tallies[] = {&pin.period, &pin.width,    &pin.phase,
                                  nullptr,     &all.exposure, &all.field};
  const wave::Tally& tally = *tallies[quantity];
  std::vector<double> values;
  for (const Time time : {tally.minimum(), tally.typical(), tally.maximum()}) {
    if (tally.count() > 0)
      values.push_back(quantity == field_lines ? all.lines_in(time).value_or(0) : to_seconds(time));
  }
  return values;
}

}  // namespace

Step parse_waveform(const Node& node, Context& context) {
  node.allow_only(
      {"pins", "for", "during", "golden", "tolerance", "map", "ignore", "from", "to", "strict"});
  const auto record = parse_recording(node, context, pins_of(node, context.simulation.names()));
  const Path golden = context.scenario.golden_path(node.at("golden"));
  within(node.at("golden").where(), [&] {
    choose("format", extension_of(golden), {"pulses", "vcd", "fst"});
  });

  const wave::Request request{.map = mappings_at(node), .ignore = patterns_at(node, "ignore")};
  const auto tolerance = context.duration(node.find("tolerance"), "1 ns");
  const auto from = context.duration(node.find("from"), "0");
  const auto to = node.find("to") != nullptr ? context.duration(node.find("to")) : nullptr;

  return [=, &context, strict = flag_at(node, "strict")] {
    const TemporaryFolder scratch;
    const Path actual = scratch.path() / ("actual" + golden.extension().string());
    record(actual, 1ns);
    if (context.options.update) return context.update_golden(golden, read_file(actual));
    context.require_golden(golden);
    wave::DiffOptions options{exactly(tolerance()), request};
    options.request.from = exactly(from());
    if (to) options.request.to = exactly(to());
    compare_with_golden(context, golden, actual, options, strict);
  };
}

Step parse_measure(const Node& node, Context& context) {
  node.allow_only(Bounds::keys({"quantity", "pin", "typical", "for", "during"}));
  const auto quantity = static_cast<Quantity>(node.at("quantity").read([](std::string_view text) {
    return choose("quantity", text, quantities);
  }));
  std::string what = quantities[quantity];
  std::vector<std::string> wanted{"HD", "VD", "XSUB", "XSG1", "XSG2"};
  if (quantity < exposure_time) {
    const std::string pin = node.at("pin").read([&](std::string_view name) {
      return context.simulation.names().at(name, Property::Kind::pin).name;
    });
    what += " of " + pin;
    wanted = {pin, "HD"};
  } else {
    context.remark_on_idle_key(node, "pin", "on this quantity");
  }
  const auto record =
      parse_recording(node, context, pins_in_roles(node, context.simulation.board(), wanted));
  const Bounds bounds(node, context.simulation.board().raster());
  const bool typical = flag_at(node, "typical");

  return [=] {
    const TemporaryFolder scratch;
    record(scratch.path() / "measured.vcd", Time(1));
    std::vector<double> values =
        values_of(wave::measure(scratch.path() / "measured.vcd", {}), quantity);
    if (values.empty())
      throw Failure::mismatch("the " + what + " cannot be measured", bounds.description(),
                              "too few edges");
    if (typical) values = std::vector<double>(1, values[1]);
    for (const double value : values) {
      if (!bounds.contain(value))
        throw Failure::mismatch("the " + what + " is wrong", bounds.description(),
                                format_number(value));
    }
  };
}

Step parse_check(const Node& node, Context& context) {
  node.allow_only({"against", "pins", "for", "during"});
  const Television* standard =
      node.at("against").read([](std::string_view name) { return &wave::parse_standard(name); });
  std::vector<std::string> usual = wave::role::names;
  std::erase(usual, "CL");
  return [=, record = parse_recording(node, context,
                                      pins_in_roles(node, context.simulation.board(), usual))] {
    const TemporaryFolder scratch;
    record(scratch.path() / "checked.pulses", 1ns);
    std::string faults, plain;
    const wave::CheckResult result = wave::check(scratch.path() / "checked.pulses", *standard, {});
    for (const wave::Gauge& gauge : result.gauges) {
      if (!gauge.broken()) continue;
      if (plain.empty())
        plain = fmt::format("{} should be {}, but it measured {}", gauge.rule, gauge.limit(),
                            gauge.measured());
      faults += fmt::format("\n  {}: expected {}; seen {} {}", gauge.rule, gauge.limit(),
                            gauge.measured(), wave::describe_violations(gauge));
    }
    if (!faults.empty())
      throw Failure{fmt::format("the waveform is not {}{}", standard->name, faults), false, plain};
  };
}

}  // namespace camsim::scenario
