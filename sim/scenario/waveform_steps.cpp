// waveform and measure.
#include <functional>

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/scenario/bounds.hpp"
#include "sim/scenario/byte_keys.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/scenario/stretch_keys.hpp"
#include "sim/simulation/waveform_drive.hpp"
#include "sim/taps/recording.hpp"
#include "sim/wave/chart/difference_chart.hpp"
#include "sim/wave/judge/measure.hpp"

namespace camsim::scenario {
namespace {

using Pins = std::vector<wave::Layout::Pin>;

/// The pins that the step lists, or else `usual`. With neither, all but the pixel-rate pins.
Pins pins_of(const Node& step, const Names& names, const std::vector<std::string>& usual = {}) {
  const Node* listed = step.find("pins");
  if (listed == nullptr) return choose_pins(names, usual);
  return listed->read([&](std::string_view text) { return choose_pins(names, split(text, ", ")); });
}

/// The pins for `wave::measure`, which knows a signal's role by its name. So the board's
/// sync pins are HD and VD here, in `usual` and in the result, whatever it calls them.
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

using Recorder = std::function<void(const Path&, Time timescale)>;

Recorder parse_recording(const Node& node, Context& context, const Pins& pins) {
  return [=, &context, stretch = parse_stretch(node, context)](const Path& path, Time timescale) {
    Recording recording(context.simulation, path, {pins}, timescale);
    stretch();
    recording.finish();
  };
}

/// Passes samples on, with those before the origin moved up to it.
struct Excerpt : SampleSink {
  Excerpt(const Path& path, const wave::Layout& layout)
      : writer(wave::create_waveform(path, layout)), origin(layout.origin) {}
  void take(std::span<const Sample> samples) override {
    for (Sample sample : samples) {
      sample.at = std::max(sample.at, origin);
      writer->take({&sample, 1});
    }
  }

  std::unique_ptr<wave::Writer> writer;
  Time origin;
};

/// As `parse_recording`, of what the stimulus gives the CCD in the place of those pins.
Recorder parse_excerpt(const Node& node, Context& context, const Pins& pins) {
  return [=, &context, stretch = parse_stretch(node, context)](const Path& path, Time timescale) {
    const Simulation::DriveFile& file = context.simulation.drive_file().value();
    Excerpt excerpt(path, {"stimulus", pins, now(), timescale,
                           context.simulation.board().raster().clock.hertz()});
    stretch();
    play_waveform(file.path, file.request, pins)->play_until(now(), excerpt);
    excerpt.writer->finish(now());
  };
}

void compare_with_golden(Context& context, const Path& golden, const Path& actual,
                         const wave::DiffOptions& options, bool strict) {
  const wave::DiffResult result = wave::diff(golden, actual, options);
  std::vector<std::string> faults = result.describe();
  // A pin that the step records must be compared. The golden may have more.
  for (const wave::Gap& gap : result.pairing.gaps) {
    const std::string what = gap.names.empty() ? gap.why : some_of(gap.names) + ", " + gap.why;
    if (gap.side == 1 && gap.is_unpaired) {
      faults.push_back(fmt::format("the golden {} {}",
                                   gap.why.starts_with("only") ? "lacks" : "has no one partner for",
                                   join(gap.names, ", ")));
    } else {
      (strict ? faults : context.remarks).push_back("not compared: " + what);
    }
  }
  for (const wave::DiffResult::Pin& pin : result.glitches) {
    for (const wave::Finding& finding : pin.findings)
      context.remarks.push_back("not compared: " + result.describe_glitch(pin, finding));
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
  if (context.simulation.drive_file())
    context.remarks.push_back(node.where() +
                              ": these are the chip's own pins, and not the stimulus's");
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
    options.compare_glitches = strict;
    options.request.from = exactly(from());
    if (to) options.request.to = exactly(to());
    compare_with_golden(context, golden, actual, options, strict);
  };
}

Step parse_measure(const Node& node, Context& context) {
  node.allow_only(Bounds::keys({"quantity", "pin", "typical", "for", "during", "pins_of"}));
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
  const Pins pins = pins_in_roles(node, context.simulation.board(), wanted);
  const bool of_stimulus = judges_stimulus(node, context, pins.empty() ? 0 : mask_of(pins[0].bit));
  const Recorder record = (of_stimulus ? parse_excerpt : parse_recording)(node, context, pins);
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

}  // namespace camsim::scenario
