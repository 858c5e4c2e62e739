// Squares the mains for S0 (notes 3.3.3).
#pragma once

#include <functional>

#include "models/common/constants.hpp"
#include "sim/boards/parts/square_wave.hpp"

namespace camsim {

class WaveFormer : public Module {
 public:
  WaveFormer(const sc_module_name& name, Constants& constants);

  /// Puts a square wave of the frequency that `hertz` gives on `wire`, which rests high while that
  /// is 0. Call it once, before the simulation starts.
  void drive(Wire& wire, const std::function<double()>& hertz);
  /// Asks `hertz` again. Call it when the frequency may have changed.
  void retune() { mains_wave_.retune(); }

 private:
  int lag_degrees_;
  Wire lamp_phase_{"lamp_phase", true};
  SquareWave mains_wave_{"mains_wave", 2};
  sc_event lag_over_;
};

}  // namespace camsim
