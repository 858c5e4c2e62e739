// The white balance modes, the monitors and the pre-white balance adjustment (notes 8.3 and 9.7).
#pragma once

#include <array>

#include "models/cxd4103/firmware/auto_trace.hpp"
#include "models/cxd4103/firmware/shift_switches.hpp"

namespace camsim::cxd4103 {

class WhiteBalanceControl {
 public:
  enum Mode { trace = 0, push = 2, manual = 4, hold = 6 };

  /// Sets the gains that the camera starts with.
  void boot(Parameters& parameters);
  void run(Context& context, const ShiftSwitches& switches);

 private:
  static constexpr int no_mode = -1;

  void follow_mode(Context& context, const ShiftSwitches& switches);
  /// Returns whether the gains have converged.
  bool pull_in(Context& context);
  void follow_colour_rolling(Context& context);
  void shift_manually(Context& context, const ShiftSwitches& switches);
  void record_reference(Context& context) const;

  void steer(Parameters& parameters, imaging::Cast gains);
  void load(Parameters& parameters, int red, int blue);
  static void keep_gains(Context& context);

  Calibration calibration_;  // As at power-on: an adjustment counts only after a restart.
  AutoTrace auto_trace_;
  imaging::Cast gains_;  // Finer than the registers.
  imaging::Cast last_excess_;
  std::array<int, 2> written_{};
  int previous_mode_ = trace;
  bool held_ = false;
  bool lock_pending_ = false;
};

}  // namespace camsim::cxd4103
