#include "sim/fit/experiments.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"
#include "sim/simulation/simulation.hpp"

namespace camsim::fit {
namespace {

using Kind = ModelPin::Kind;

constexpr const char* light_setting = "lux";
constexpr const char* darkness = "0";
constexpr const char* sunlight = "1000000";
/// Automatic exposure has begun to use the shutter within this many frames.
constexpr int frames_after_start = 12;
/// A gated pulse that is in fewer lines is the shutter's last, which may be anywhere in its line.
constexpr int usual_in_lines = 4;

class SampleStore : public SampleSink {
 public:
  void take(std::span<const Sample> more) override {
    samples.insert(samples.end(), more.begin(), more.end());
  }
  std::vector<Sample> samples;
};

Train usual_edges_in_a_line(const Train& train, double line) {
  std::vector<double> phases = train.phases;
  for (double& phase : phases) phase = std::fmod(phase, line);
  std::ranges::sort(phases);
  Train usual{line};
  for (auto first = phases.begin(); first != phases.end();) {
    const auto end = std::upper_bound(first, phases.end(), *first + same_time);
    if (end - first >= usual_in_lines) usual.phases.push_back(*first);
    first = end;
  }
  return usual;
}

PinMask mask_of_pins(const std::vector<BoardPin>& pins) {
  PinMask mask = 0;
  for (const BoardPin& pin : pins) mask |= mask_of(pin.bit);
  return mask;
}

PinMask bus_pins_of(const Buses& buses) {
  PinMask mask = 0;
  if (buses.i2c) mask |= mask_of_pins({buses.i2c->clock, buses.i2c->data});
  if (!buses.serial) return mask;
  if (const auto& lines = buses.serial->handshake)
    mask |= mask_of_pins({lines->dtr, lines->rts, lines->dsr, lines->cts});
  return mask | mask_of_pins({buses.serial->to_device, buses.serial->to_host});
}

}  // namespace

Experiments::Experiments(BoardOptions options) : options_(std::move(options)) {
  options_.print_reports = false;
  options_.keep_eeprom = false;
  {
    EnteredSimulation simulation(options_);
    options_.board = simulation.board_name();
    for (const Constant& number : simulation.constants().all()) {
      if (number.origin == Origin::assumed) options_.constants[number.name] = number.value;
      if (number.is_switch) continue;
      numbers_.push_back(number);
      const Property* property = simulation.names().find(number.name);
      if (property != nullptr && property->kind == Property::Kind::field)
        registers_.push_back(number.name);
    }
    list_pins(simulation);
    const Property* light = simulation.names().find(light_setting);
    has_light_ = light != nullptr && light->prepare;
    simulation.finish_power_on();
    for (const TimedAssignment& entry : options_.at)
      simulation.run_until(std::max(now(), simulation.resolve(entry.time)));
    simulation.run_until(now() + 2 * simulation.board().raster().fields(1));  // For a new mode.
    raster_ = simulation.board().raster();
    frames_to_survey_ = static_cast<int>(to_seconds(now()) / frame()) + frames_after_start;
  }
  options_.profile.clear();  // It would overrule `constants`, which now has its values.
  const Survey bright = survey(options_for({}, sunlight));
  sort_pins(has_light_ ? survey(options_for({}, darkness)) : bright, bright);
}

void Experiments::list_pins(Simulation& simulation) {
  const BoardDescription& description = simulation.board().description();
  for (const Property& property : simulation.names().all()) {
    if (property.kind != Property::Kind::pin) continue;
    ModelPin pin{property.name, property.pin.bit,
                 property.pin.pixel_rate ? Kind::pixel : Kind::framed,
                 static_cast<bool>(property.prepare)};
    if (is_high(bus_pins_of(description.buses), pin.bit)) pin.why_other = "the timing of a bus";
    if (is_high(mask_of_pins(description.pins.video_data), pin.bit)) pin.why_other = "video data";
    if (!pin.why_other.empty() && pin.kind == Kind::pixel) pin.kind = Kind::other;
    pins_.push_back(std::move(pin));
  }
}

/// A little past the frame's own start, where no edge is.
Time Experiments::start_of_frame(int frame) const {
  return raster_.lines(Tick{frame} * raster_.lines_per_frame) + from_seconds(0.37 * clock());
}

BoardOptions Experiments::options_for(const Changes& changes, const char* lux) const {
  BoardOptions options = options_;
  for (const auto& [name, value] : changes) options.constants[name] = value;
  if (has_light_ && lux != nullptr) options.set.push_back({light_setting, lux, "the fit's light"});
  return options;
}

Pattern Experiments::record(Simulation& simulation, const std::vector<std::size_t>& pins,
                            Time length) const {
  throw_if_stopped();
  PinMask mask = 0;
  for (const std::size_t pin : pins) mask |= mask_of(pins_[pin].bit);
  const Time start = now();
  SampleStore store;
  PinMonitor& monitor = simulation.board().pins();
  monitor.watch(store, mask);
  simulation.run_until(start + length);
  monitor.flush();
  monitor.forget(store);

  Pattern pattern{std::vector<Train>(2 * pins_.size(), {to_seconds(length)}),
                  std::vector<bool>(pins_.size())};
  PinMask levels = store.samples.front().levels;
  for (const std::size_t pin : pins) pattern.starts_high[pin] = is_high(levels, pins_[pin].bit);
  for (std::size_t n = 0; n < store.samples.size(); ++n) {
    const Sample& sample = store.samples[n];
    if (n + 1 < store.samples.size() && store.samples[n + 1].at == sample.at) continue;
    const PinMask changed = std::exchange(levels, sample.levels) ^ sample.levels;
    for (const std::size_t pin : pins) {
      if (!is_high(changed, pins_[pin].bit)) continue;
      pattern.trains[train_of(pin, is_high(levels, pins_[pin].bit))].phases.push_back(
          to_seconds(sample.at - start));
    }
  }
  return pattern;
}

Experiments::Survey Experiments::survey(const BoardOptions& options) const {
  std::vector<std::size_t> slow;
  for (std::size_t pin = 0; pin < pins_.size(); ++pin) {
    if (pins_[pin].kind == Kind::framed) slow.push_back(pin);
  }
  EnteredSimulation simulation(options);
  simulation.run_until(start_of_frame(0));
  Survey frames;
  for (int n = 1; n <= frames_to_survey_; ++n)
    frames.push_back(record(simulation, slow, start_of_frame(n) - now()));
  return frames;
}

void Experiments::sort_pins(const Survey& dark, const Survey& bright) {
  const int last = frames_to_survey_ - 1;
  for (std::size_t n = 0; n < pins_.size(); ++n) {
    ModelPin& pin = pins_[n];
    const auto rises_in = [&](int frame) { return bright[frame].trains[train_of(n, true)]; };
    pin.moves = pin.kind == Kind::pixel || !rises_in(last).phases.empty();
    if (pin.kind != Kind::framed) continue;
    int steady = last;
    while (steady > 0 && bright[steady - 1].has_same_pin(bright[last], n)) --steady;
    pin.moves_at_start = steady > 0;
    if (!pin.why_other.empty()) {
      pin.kind = Kind::other;
    } else if (!dark[last].has_same_pin(bright[last], n)) {
      int gated = last;
      while (gated > 0 && !usual_edges_in_a_line(rises_in(gated - 1), line()).phases.empty())
        --gated;
      pin.kind = Kind::gated;
      first_gated_frame_ = std::max(first_gated_frame_, gated + 1);
    } else if (steady > last - 3) {
      pin.kind = Kind::other;
      pin.why_other = "not the same in every frame of the model";
    } else {
      first_steady_frame_ = std::max(first_steady_frame_, steady);
    }
  }
}

Pattern Experiments::observe(Simulation& simulation, const std::vector<std::size_t>& pins) const {
  std::vector<std::size_t> slow, fast;
  int first = first_steady_frame_;
  for (const std::size_t pin : pins) {
    (pins_[pin].kind == Kind::pixel ? fast : slow).push_back(pin);
    if (pins_[pin].kind == Kind::gated) first = std::max(first, first_gated_frame_);
  }
  simulation.run_until(start_of_frame(first));
  Pattern pattern = record(simulation, slow, start_of_frame(first + 1) - now());
  const Pattern one_line = record(simulation, fast, raster_.lines(1));
  for (std::size_t n = 0; n < pattern.trains.size(); ++n) {
    const Kind kind = pins_[pin_of(n)].kind;
    Train& train = pattern.trains[n];
    if (kind == Kind::gated) train = usual_edges_in_a_line(train, line());
    if (kind == Kind::pixel) train = one_line.trains[n];
    train.period = kind == Kind::gated || kind == Kind::pixel ? line() : frame();
  }
  for (const std::size_t pin : fast) pattern.starts_high[pin] = one_line.starts_high[pin];
  return pattern;
}

const Pattern* Experiments::pattern(const Changes& changes, const std::vector<std::size_t>& pins) {
  const auto [entry, is_new] = patterns_.try_emplace({changes, pins});
  std::optional<Pattern>& known = entry->second;
  if (!is_new) return known ? &*known : nullptr;
  try {
    EnteredSimulation simulation(options_for(changes, sunlight));
    known = observe(simulation, pins);
    const Raster raster = simulation.board().raster();
    if (raster.lines(1) != raster_.lines(1) || raster.lines_per_frame != raster_.lines_per_frame)
      known.reset();
  } catch (const InputError&) {
    if (changes.empty()) throw;
  }
  return known ? &*known : nullptr;
}

std::vector<double> Experiments::rises_at_start(const Changes& changes, std::size_t pin) const {
  try {
    EnteredSimulation simulation(options_for(changes));
    const Time length = start_of_frame(frames_to_survey_ - frames_after_start + 1);
    return record(simulation, {pin}, length).trains[train_of(pin, true)].phases;
  } catch (const InputError&) {
    return {};
  }
}

bool Experiments::is_register(const Constant& number) const {
  return std::ranges::count(registers_, number.name) > 0;
}

int Experiments::value_of(const Constant& number, const Changes& changes) {
  const auto found = changes.find(number.name);
  return found == changes.end() ? number.value : found->second;
}

Changes Experiments::with(Changes changes, const Constant& number, int value) {
  changes[number.name] = value;
  if (value == number.value) changes.erase(number.name);
  return changes;
}

int Experiments::step_from(int value, const Constant& number) {
  if (value < number.minimum || value > number.maximum) return 0;
  return value < number.maximum ? 1 : value > number.minimum ? -1 : 0;
}

std::vector<const Constant*> Experiments::those_that_show(
    std::span<const Constant* const> candidates, const Changes& from,
    const std::function<bool(const Changes&, bool alone)>& shows) {
  Changes changes = from;
  for (const Constant* number : candidates) {
    const int value = value_of(*number, from);
    changes = with(std::move(changes), *number, value + step_from(value, *number));
  }
  if (changes == from || !shows(changes, candidates.size() == 1)) return {};
  if (candidates.size() == 1) return {candidates[0]};
  const std::size_t half = candidates.size() / 2;
  std::vector<const Constant*> found = those_that_show(candidates.first(half), from, shows);
  for (const Constant* number : those_that_show(candidates.subspan(half), from, shows))
    found.push_back(number);
  return found;
}

}  // namespace camsim::fit
