// The four-phase vertical register, gate by gate. All stages of all columns share the four clocks,
// so each gate's charge is one plane, and a move is an operation on whole planes.
#pragma once

#include <array>
#include <functional>

#include "models/imaging/sensor/photodiodes.hpp"

namespace camsim::imaging {

class VerticalRegister {
 public:
  /// Gets each row of packets that falls off the end, into the horizontal register. It must be set
  /// before any gate moves.
  std::function<void(const std::uint16_t* packets)> on_leave;

  /// An empty register, with V1 and V2 high. `photodiodes` must outlive it.
  explicit VerticalRegister(Photodiodes& photodiodes);

  /// Raises or lowers a gate, and moves the charge to suit. Gates count from 0 for V1. Charge runs
  /// from V1 to V4, and on to V1 of the next lower stage.
  void set_gate(int gate, bool high);
  /// Sets a gate's level at power-on, when there is no charge to move.
  void preset_gate(int gate, bool high) { high_[gate] = high; }

  /// Empties the photodiodes of `sensor_gate` 0 under V1, or of 1 under V3. It does nothing unless
  /// that gate of the register is high.
  void read_out(int sensor_gate, Time at);

  /// Electrons under a gate. A well's charge is all booked under one of its gates.
  int charge(int gate, int stage, int column) const { return planes_[gate].row(stage)[column]; }
  /// By how many stages the packets have moved towards the output since power-on.
  Tick travel() const { return travel_; }

 private:
  /// A plane whose rows can move along without being copied.
  struct GatePlane {
    Packets packets;
    int first = 0;  ///< The row that stage 0 has.
    bool empty = true;

    std::uint16_t* row(int stage) { return packets[(first + stage) % packets.height]; }
    const std::uint16_t* row(int stage) const { return packets[(first + stage) % packets.height]; }
    void straighten();
    void clear();
  };

  void move(int from, int direction);
  void split(int gate);
  void level_out();

  Photodiodes& photodiodes_;
  std::array<GatePlane, 4> planes_;
  std::array<bool, 4> high_{true, true, false, false};
  bool may_overflow_ = false;
  Tick travel_ = 0;
};

}  // namespace camsim::imaging
