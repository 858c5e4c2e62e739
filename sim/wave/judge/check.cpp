#include "sim/wave/judge/check.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/drive_rules.hpp"
#include "sim/wave/judge/roles.hpp"
#include "sim/wave/judge/sync_rules.hpp"

namespace camsim::wave {

const Television& parse_standard(std::string_view name) {
  return choose("standard", name, {"eia", "ccir", "ntsc", "pal"}) % 2 == 0 ? eia : ccir;
}

std::vector<Gauge> check(const Path& path, const Television& standard,
                         const std::vector<Mapping>& map) {
  const auto reader = open_waveform(path);
  std::vector<int> wires = wires_for(*reader, role::names, map);
  wires[role::CL] = -1;  // No rule needs it, and it has most of the edges.

  Locator locator(reader->clock_hertz());
  SyncRules sync(standard, reader->resolution());
  DriveRules drive(reader->resolution());
  for_each_edge(*reader, wires, "checking", [&](const Edge& edge) {
    if (edge.pin < Locator::pin_count) locator.follow(edge.pin, edge);
    const Place place = locator.place(edge.at);
    sync.follow(edge, place);
    drive.follow(edge, place);
  });

  std::vector<Gauge> gauges = sync.gauges();
  std::ranges::copy(drive.gauges(), std::back_inserter(gauges));
  for (Gauge& gauge : gauges) {
    for (const role::Pin pin : gauge.needs) {
      if (wires[pin] < 0) gauge.absent.push_back(role::names[pin]);
    }
  }
  if (std::ranges::none_of(gauges, &Gauge::judged)) {
    fail(
        "{}: no rule can be judged: the file is too short, or these pins are absent or need --map: "
        "{}",
        path.string(), join(role::names, ", "));
  }
  return gauges;
}

std::string describe_violations(const Gauge& gauge) {
  return Locator::name(gauge.first_violation, gauge.violations);
}

}  // namespace camsim::wave
