// What a four-phase interline CCD needs from its drive pulses.
#pragma once

#include <array>

#include "sim/wave/rules/gauge.hpp"

namespace camsim::wave {

class DriveRules {
 public:
  explicit DriveRules(Time resolution);

  void follow(const Edge& edge, const Place& place);
  /// Ends the file.
  std::vector<Gauge> gauges();

 private:
  /// How long an active-low pulse lies outside the low time of another pin.
  struct Containment {
    role::Pin pulse;
    role::Pin window;
    Gauge* gauge;
    Time outside{};
  };

  /// An edge of XV1-XV4. Bit n of `gates` is set while V(n+1) is high, and so XV(n+1) low.
  struct GateMove {
    Place place;
    int gate;
    unsigned gates;
    Tick h_edges;
  };

  bool is_low(int pin) const { return levels_[pin] == Level::low; }
  void follow_containment(Containment& rule, const Edge& edge, const Place& place);
  void end_burst();
  void judge_transfer();

  Gauge order_, overlap_, barrier_, h_rest_, discharge_, readout_;
  std::array<Containment, 3> containments_;
  std::array<Level, role::count> levels_;
  Time last_edge_{};
  Tick h_edges_ = 0;
  std::vector<GateMove> burst_;
  Time last_xsg_ = never;
  Time last_readout_ = never;
};

}  // namespace camsim::wave
