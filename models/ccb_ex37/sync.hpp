// The sync modes: which reference the clock is pulled to, and with what phase.
#pragma once

#include "models/ccb_ex37/registers.hpp"
#include "models/common/line_lock.hpp"

namespace camsim::ccb_ex37 {

class SyncControl {
 public:
  explicit SyncControl(const Registers& registers) : registers_(registers) {}

  void mains_fell(Time now) { mains_.mark(now); }
  /// Returns whether the counters must start again now.
  bool vd_fell(Time now);
  void vd_rose(Time now) { vd_end_.mark(now); }

  /// Returns the clock for the field that is starting. Call it as each field starts.
  Frequency steer(Time now, const Raster& raster);
  /// Returns the subcarrier's phase in radians, as of the last `steer`.
  double subcarrier_phase() const { return subcarrier_phase_; }

 private:
  SyncMode mode() const { return static_cast<SyncMode>(registers_.mode(Mode::sync)); }

  const Registers& registers_;
  LineLock mains_, vd_start_, vd_end_;
  bool has_reset_ = false;
  double subcarrier_phase_ = 0;
};

}  // namespace camsim::ccb_ex37
