#include "sim/wave/rules/check.hpp"

#include <algorithm>
#include <array>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/roles.hpp"
#include "sim/wave/rules/drive_rules.hpp"
#include "sim/wave/rules/polarity.hpp"
#include "sim/wave/rules/sync_rules.hpp"

namespace camsim::wave {
namespace {

/// A role whose signal is not selected keeps its signal, and has no wire.
std::vector<Actor> cast(const Reader& reader, const Request& request, const Selection& selection) {
  const std::vector<const Signal*> all = logic_signals(reader);
  std::vector<const Signal*> selected = all;
  std::erase_if(selected, [&](const Signal* signal) { return !selection.has(signal->path); });
  std::vector<std::string_view> paths;
  paths.reserve(all.size());
  for (const Signal* signal : all) paths.emplace_back(signal->path);

  std::vector<Actor> actors = mapped_actors(reader, role::names, request.map);
  for (int pin = 0; pin < role::count; ++pin) {
    Actor& actor = actors[pin];
    const std::string& name = role::names[pin];
    if (pin == role::CL) {
      actor = {};  // No rule needs it, and it has most of the edges.
    } else if (actor.signal != nullptr) {
      if (!selection.has(actor.signal->path, name)) actor.wire = -1;
    } else if (const Signal* namesake = reader.find(name, selected)) {
      actor = {namesake, namesake->wire};
    } else if (const std::vector<std::size_t> fits = best_fits(paths, name); !fits.empty()) {
      actor.signal = all[fits.front()];
    }
  }
  return actors;
}

std::string remedy_for_inverted(const Reader& reader, const Actor& actor, const std::string& role) {
  if (actor.wire != actor.signal->wire) return "try it without the ! in --map";
  const std::string name = short_names(reader)[actor.signal - reader.signals().data()];
  // A quote in the name would end the shell's.
  if (name.find('\'') != std::string::npos) return "try it with a ! in --map";
  return fmt::format("try --map '{}=!{}'", role, name);
}

bool breaks_a_rule(const std::vector<Gauge>& gauges, role::Pin pin) {
  return std::ranges::any_of(gauges, [&](const Gauge& gauge) {
    return gauge.broken() && std::ranges::count(gauge.needs, pin) > 0;
  });
}

}  // namespace

const Television& parse_standard(std::string_view name) {
  return choose("standard", name, {"eia", "ccir", "ntsc", "pal"}) % 2 == 0 ? eia : ccir;
}

CheckResult check(const Path& path, const Television& standard, const Request& request) {
  const auto reader = open_waveform(path, request.reading);
  const Selection selection(request, {reader.get()}, role::names);
  const std::vector<Actor> actors = cast(*reader, request, selection);
  std::vector<int> wires;
  wires.reserve(actors.size());
  for (const Actor& actor : actors) wires.push_back(actor.wire);

  const Window window = request.window(path);
  Locator locator(reader->clock_hertz());
  SyncRules sync(standard, reader->resolution());
  DriveRules drive(reader->resolution());
  Polarity polarity;
  std::array<bool, role::count> driven{};
  const auto locate = [&](const Edge& edge) {
    if (edge.pin < Locator::pin_count) locator.follow(edge.pin, edge);
  };
  const auto judge = [&](const Edge& edge) {
    const bool was_located =
        edge.at == window.from && edge.at > Time::zero() && edge.was == Level::unknown;
    if (!was_located) locate(edge);
    const Place place = locator.place(edge.at);
    sync.follow(edge, place);
    drive.follow(edge, place);
    polarity.follow(edge);
    if (edge.level == Level::low || edge.level == Level::high) driven[edge.pin] = true;
  };
  for_each_edge(*reader, wires, "checking", judge, window, locate);

  CheckResult result{sync.gauges(), {}, notes_on_omissions(*reader, selection)};
  std::ranges::copy(drive.gauges(), std::back_inserter(result.gauges));
  for (Gauge& gauge : result.gauges) {
    for (const role::Pin pin : gauge.needs) {
      const std::string& name = role::names[pin];
      if (wires[pin] < 0) {
        (actors[pin].signal != nullptr ? gauge.left_out : gauge.absent).push_back(name);
      } else if (!driven[pin]) {
        gauge.undriven.push_back(name);
      }
    }
  }
  if (std::ranges::none_of(result.gauges, &Gauge::judged)) {
    fail(
        "{}: no rule can be judged: the file is too short, or these pins are absent or need --map: "
        "{}",
        path.string(), join(role::names, ", "));
  }

  for (int n = 0; n < role::count; ++n) {
    const auto pin = static_cast<role::Pin>(n);
    const auto rest = polarity.wrong_rest(pin, std::min(reader->end(), window.to));
    // Another timing generator may rest its vertical clocks in another phase.
    const bool is_vertical = pin >= role::XV1 && pin <= role::XV4;
    if (!rest || (is_vertical && !breaks_a_rule(result.gauges, pin))) continue;
    result.inverted.push_back(
        {role::names[n], fmt::format("{} looks inverted: it is {} {:.0f} % of the time; {}",
                                     role::names[n], name_of(rest->first), 100 * rest->second,
                                     remedy_for_inverted(*reader, actors[n], role::names[n]))});
  }
  return result;
}

std::string describe_violations(const Gauge& gauge) {
  return Locator::name(gauge.first_violation, gauge.violations);
}

}  // namespace camsim::wave
