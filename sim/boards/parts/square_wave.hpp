// A reference from outside the camera: the mains after a wave former, or a sync generator's VD.
#pragma once

#include <functional>

#include "models/common/systemc.hpp"

namespace camsim {

class SquareWave : public Module {
 public:
  /// Makes a wave that is low in the last of `parts` equal parts of each cycle.
  SquareWave(const sc_module_name& name, int parts);

  /// Puts the wave on `wire`; call it once, while the board is being made. While `hertz` gives 0,
  /// the wire is left high, and is the user's to drive.
  void drive(Wire& wire, std::function<double()> hertz);
  /// Makes the wave ask for its frequency again. Call it whenever that may have changed.
  void retune() { due_.notify(sc_core::SC_ZERO_TIME); }

 private:
  void step();

  int parts_;
  Wire* wire_ = nullptr;
  std::function<double()> hertz_;
  bool driving_ = false;
  sc_event due_;
};

}  // namespace camsim
