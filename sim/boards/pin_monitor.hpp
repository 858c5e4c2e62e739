// Joins a board's wires and its chip's timeline into one stream of samples. `Board` fills it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "models/common/edge_player.hpp"

namespace camsim {

/// Takes the changes of a board's analogue outputs, in time order with the samples of its pins.
class VoltageSink {
 public:
  virtual ~VoltageSink() = default;
  /// `index` counts in `PinMonitor::voltage_names`.
  virtual void take_voltage(Time at, std::size_t index, double volts) = 0;
};

class PinMonitor : public Module, private SampleSink {
 public:
  explicit PinMonitor(const sc_module_name& name) : Module(name) {}

  /// Makes `pin` follow a wire: `level` is read whenever one of `changes` fires.
  void add_wire(const PinSpec& pin, const std::vector<Trigger>& changes,
                std::function<bool()> level);
  /// Names the player from whose timeline the pins of `add_player_pins` come. Fails if it is a
  /// second one.
  void set_player(EdgePlayer& player);
  /// Makes these pins follow the same bits of the player's timeline.
  void add_player_pins(PinMask pins) { player_pins_ = all_player_pins_ |= pins; }
  /// Cuts the timeline off from its pins, which are then high unless a wire says otherwise, or
  /// joins them again.
  void connect_player(bool connected);

  /// Returns the present level of every pin. Bits without a pin are 1.
  PinMask levels();
  /// Returns the earliest time at which the timeline may change one of `pins`, which it does
  /// without any kernel event.
  Time steady_until(PinMask pins) {
    return (pins & player_pins_) != 0 ? player_->steady_until(pins & player_pins_) : never;
  }

  /// Fills `out` with the present levels of `pins`, and with the changes before `limit` that the
  /// timeline has already decided. Wires keep their present levels, and other pins read 0. Returns
  /// the time up to which the samples hold, unless an input changes.
  Time look_ahead(PinMask pins, Time limit, std::vector<Sample>& out);

  /// Gives `sink` the present levels, and from then on at least each change of `pins`.
  void watch(SampleSink& sink, PinMask pins);
  /// Returns whether any sink watches.
  bool is_watched() const { return !watchers_.empty(); }
  /// Ends what `watch` began. Call it before `sink` is destroyed.
  void forget(SampleSink& sink);
  /// Hands the sinks all the changes up to now, which otherwise come late and in batches.
  void flush();
  /// Gives the sinks the present levels once more.
  void repeat_levels();

  /// Adds an analogue output: `volts` is read whenever one of `changes` fires.
  void add_voltage(const std::string& name, const std::vector<Trigger>& changes,
                   std::function<double()> volts);
  /// Returns the names of the analogue outputs, in the order in which they were added.
  const std::vector<std::string>& voltage_names() const { return voltage_names_; }
  /// Gives `sink` all the present voltages, and from then on at least each change.
  void watch_voltages(VoltageSink& sink);
  /// Ends what `watch_voltages` began. Call it before `sink` is destroyed.
  void forget_voltages(VoltageSink& sink) { std::erase(voltage_sinks_, &sink); }

 private:
  struct Watcher {
    SampleSink* sink;
    PinMask pins;
  };

  void take(std::span<const Sample> samples) override;
  void update_watched();
  void wire_changed(int bit, bool level);
  void read_voltages();

  EdgePlayer* player_ = nullptr;
  PinMask all_player_pins_ = 0;
  PinMask player_pins_ = 0;  // None while the player is cut off.
  PinMask player_levels_ = ~PinMask{0};
  PinMask wire_levels_ = ~PinMask{0};
  std::vector<Watcher> watchers_;
  PinMask watched_ = 0;
  std::vector<Sample> joined_;
  std::vector<std::string> voltage_names_;
  std::vector<std::function<double()>> voltages_;
  std::vector<VoltageSink*> voltage_sinks_;
};

}  // namespace camsim
