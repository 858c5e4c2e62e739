// Joins a board's wires and its chip's timeline into one stream of samples.
#pragma once

#include <functional>

#include "models/common/edge_player.hpp"

namespace camsim {

class PinMonitor : public Module, private SampleSink {
 public:
  explicit PinMonitor(const sc_module_name& name) : Module(name) {}

  void add_wire(int bit, const sc_event& changed, std::function<bool()> level);
  void set_player(EdgePlayer& player) { player_ = &player; }
  void add_player_pins(PinMask pins) { player_pins_ |= pins; }

  PinMask levels();
  /// The timeline's pins change without a kernel event; this says when they next may.
  Time steady_until(PinMask pins) {
    return (pins & player_pins_) != 0 ? player_->steady_until(pins & player_pins_) : never;
  }

  /// As EdgePlayer's, with the wires at their present levels. Other pins than these read 0.
  Time look_ahead(PinMask pins, Time limit, std::vector<Sample>& out);

  /// From now on `sink` gets at least these pins.
  void watch(SampleSink& sink, PinMask pins);
  void forget(SampleSink& sink);
  /// Hands over all that has happened so far.
  void flush();

 private:
  struct Watcher {
    SampleSink* sink;
    PinMask pins;
  };

  void take(std::span<const Sample> samples) override;
  void update_watched();
  void wire_changed(int bit, bool level);

  EdgePlayer* player_ = nullptr;
  PinMask player_pins_ = 0;
  PinMask player_levels_ = ~PinMask{0};
  PinMask wire_levels_ = ~PinMask{0};
  std::vector<Watcher> watchers_;
  PinMask watched_ = 0;
  std::vector<Sample> joined_;
};

}  // namespace camsim
