#include "sim/boards/pin_monitor.hpp"

#include <functional>

#include "sim/base/error.hpp"

namespace camsim {

void PinMonitor::add_wire(const PinSpec& pin, const std::vector<Trigger>& changes,
                          std::function<bool()> level) {
  at_start_and_on(("follow_" + std::string(pin.name)).c_str(), changes,
                  [this, bit = pin.bit, level = std::move(level)] { wire_changed(bit, level()); });
}

void PinMonitor::set_player(EdgePlayer& player) {
  if (player_ != nullptr && player_ != &player)
    fail("a board's pins can come from only one timeline, but {} is a second", player.name());
  player_ = &player;
}

void PinMonitor::connect_player(bool connected) {
  flush();
  player_pins_ = connected ? all_player_pins_ : 0;
  update_watched();
  repeat_levels();
  read_voltages();
}

void PinMonitor::repeat_levels() {
  const Sample sample{now(), levels()};
  for (const Watcher& watcher : watchers_) watcher.sink->take({&sample, 1});
}

void PinMonitor::add_voltage(const std::string& name, const std::vector<Trigger>& changes,
                             std::function<double()> volts) {
  voltage_names_.push_back(name);
  voltages_.push_back(std::move(volts));
  on(("follow_" + name).c_str(), changes, [this] { read_voltages(); });
}

void PinMonitor::watch_voltages(VoltageSink& sink) {
  voltage_sinks_.push_back(&sink);
  read_voltages();
}

void PinMonitor::read_voltages() {
  if (voltage_sinks_.empty()) return;
  flush();
  for (VoltageSink* sink : voltage_sinks_) {
    for (std::size_t n = 0; n < voltages_.size(); ++n) sink->take_voltage(now(), n, voltages_[n]());
  }
}

PinMask PinMonitor::levels() {
  if (player_ != nullptr) player_levels_ = player_->levels() | ~player_pins_;
  return player_levels_ & wire_levels_;
}

Time PinMonitor::look_ahead(PinMask pins, Time limit, std::vector<Sample>& out) {
  out.clear();
  Time end = never;
  if ((pins & player_pins_) != 0) {
    end = player_->look_ahead(pins & player_pins_, limit, out);
  } else {
    out.push_back({now(), ~PinMask{0}});
  }
  for (Sample& sample : out) sample.levels = (sample.levels | ~player_pins_) & wire_levels_ & pins;
  return end;
}

void PinMonitor::watch(SampleSink& sink, PinMask pins) {
  flush();
  watchers_.push_back({&sink, pins});
  update_watched();
  const Sample first{now(), levels()};
  sink.take({&first, 1});
}

void PinMonitor::forget(SampleSink& sink) {
  std::erase_if(watchers_, [&](const Watcher& watcher) { return watcher.sink == &sink; });
  update_watched();
}

void PinMonitor::update_watched() {
  watched_ = 0;
  for (const Watcher& watcher : watchers_) watched_ |= watcher.pins;
  if (player_ != nullptr) player_->listen(*this, watched_ & player_pins_);
}

void PinMonitor::flush() {
  if (player_ != nullptr) player_->catch_up();
}

void PinMonitor::take(std::span<const Sample> samples) {
  player_levels_ = samples.back().levels | ~player_pins_;
  if ((watched_ & (~player_pins_ | ~wire_levels_)) != 0) {
    joined_.assign(samples.begin(), samples.end());
    for (Sample& sample : joined_) sample.levels = (sample.levels | ~player_pins_) & wire_levels_;
    samples = joined_;
  }
  for (const Watcher& watcher : watchers_) watcher.sink->take(samples);
}

void PinMonitor::wire_changed(int bit, bool level) {
  const bool watched = is_high(watched_, bit);
  if (watched) flush();
  wire_levels_ = with_level(wire_levels_, mask_of(bit), level);
  if (!watched) return;
  const Sample sample{now(), player_levels_ & wire_levels_};
  for (const Watcher& watcher : watchers_) watcher.sink->take({&sample, 1});
}

}  // namespace camsim
