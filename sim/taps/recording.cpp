#include "sim/taps/recording.hpp"

#include <algorithm>
#include <iterator>
#include <set>

#include "sim/base/error.hpp"
#include "sim/wave/judge/selection.hpp"

namespace camsim {
namespace {

std::vector<std::size_t> any_named(const std::string& pattern,
                                   const std::vector<std::string>& names) {
  try {
    return wave::pins_named(pattern, names);
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace

std::vector<wave::Layout::Pin> choose_pins(const Names& names,
                                           const std::vector<std::string>& wanted,
                                           const std::vector<std::string>& ignored) {
  std::vector<const Property*> all;
  std::vector<std::string> all_names;
  for (const Property& property : names.all()) {
    if (property.kind != Property::Kind::pin) continue;
    all.push_back(&property);
    all_names.push_back(property.name);
  }

  PinMask settled = 0;  // Ignored, or chosen already.
  for (const std::string& pattern : ignored) {
    try {
      for (const std::size_t n : wave::pins_named(pattern, all_names))
        settled |= mask_of(all[n]->pin.bit);
    } catch (const InputError&) {
      wave::note_nothing_to_ignore(pattern);
    }
  }
  std::vector<wave::Layout::Pin> pins;
  const auto add = [&](const Property& property) {
    if (!is_high(settled, property.pin.bit)) pins.push_back({property.name, property.pin.bit});
    settled |= mask_of(property.pin.bit);
  };
  for (const std::string& pattern : wanted) {
    for (const std::size_t n : wave::pins_named(pattern, all_names)) add(*all[n]);
  }
  for (const Property* property : all) {
    if (wanted.empty() && !property->pin.pixel_rate) add(*property);
  }
  if (pins.empty() && !ignored.empty()) fail("--ignore leaves no pin");
  return pins;
}

TracedSignals choose_signals(Board& board, const std::vector<std::string>& wanted,
                             const std::vector<std::string>& ignored) {
  const std::vector<std::string>& names = board.pins().voltage_names();
  std::vector<std::string> pin_names;
  for (const Property& property : board.names().all()) {
    if (property.kind == Property::Kind::pin) pin_names.push_back(property.name);
  }
  // Takes the patterns that are for voltages out of the list, and returns what they fit.
  const auto take_voltages = [&](std::vector<std::string>& patterns) {
    std::set<std::size_t> taken;
    std::erase_if(patterns, [&](const std::string& pattern) {
      if (!any_named(pattern, pin_names).empty()) return false;
      const std::vector<std::size_t> fitting = any_named(pattern, names);
      taken.insert(fitting.begin(), fitting.end());
      return !fitting.empty();
    });
    return taken;
  };
  std::vector<std::string> wanted_pins = wanted;
  std::vector<std::string> ignored_pins = ignored;
  const std::set<std::size_t> chosen = take_voltages(wanted_pins);
  TracedSignals signals;
  std::ranges::set_difference(chosen, take_voltages(ignored_pins),
                              std::back_inserter(signals.voltages));
  if (wanted.empty() || !wanted_pins.empty())
    signals.pins = choose_pins(board.names(), wanted_pins, ignored_pins);
  if (signals.pins.empty() && signals.voltages.empty() && !ignored.empty())
    fail("--ignore leaves no pin");
  return signals;
}

Recording::Recording(Simulation& simulation, const Path& path, TracedSignals signals,
                     Time timescale, Released released)
    : monitor_(simulation.board().pins()), voltages_(std::move(signals.voltages)) {
  const Raster raster = simulation.board().raster();
  wave::Layout layout{std::string(simulation.board_name()), std::move(signals.pins), now(),
                      timescale, raster.clock.hertz()};
  const BoardDescription& board = simulation.board().description();
  if (extension_of(path) == "svg" && board.probes.line && board.pins.line_sync) {
    layout.ruler = {board.pins.line_sync->bit, static_cast<int>(board.probes.line->read()),
                    raster.lines_per_frame};
  }
  if (released == Released::as_z)
    layout.released = [&source = simulation.board()] { return source.released_pins(); };
  for (const std::size_t n : voltages_) layout.voltages.push_back(monitor_.voltage_names()[n]);
  writer_ = wave::create_waveform(path, layout);
  monitor_.watch(*writer_, layout.mask());
  if (!voltages_.empty()) monitor_.watch_voltages(*this);
}

Recording::~Recording() { stop_watching(); }

void Recording::take_voltage(Time at, std::size_t index, double volts) {
  const auto place = std::ranges::find(voltages_, index);
  if (place != voltages_.end()) writer_->take_voltage(at, place - voltages_.begin(), volts);
}

void Recording::stop_watching() {
  monitor_.forget(*writer_);
  monitor_.forget_voltages(*this);
}

void Recording::finish() {
  monitor_.flush();
  stop_watching();
  writer_->finish(now());
}

}  // namespace camsim
