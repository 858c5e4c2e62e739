// Squares the mains for S0 (notes 3.3.3).
#pragma once

#include <functional>

#include "models/common/constants.hpp"
#include "sim/boards/parts/square_wave.hpp"

namespace camsim {

class WaveFormer : public Module {
 public:
  WaveFormer(const sc_module_name& name, Constants& constants);

  /// The wire rests high while `hertz` gives 0.
  void drive(Wire& wire, const std::function<double()>& hertz);
  /// Call when `hertz` would give something else.
  void retune() { mains_wave_.retune(); }

 private:
  int lag_degrees_;
  Wire lamp_phase_{"lamp_phase", true};
  SquareWave mains_wave_{"mains_wave", 2};
  sc_event lag_over_;
};

}  // namespace camsim
