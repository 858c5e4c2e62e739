#include "models/ccb_ex37/sync.hpp"

#include <numbers>
#include <utility>

namespace camsim::ccb_ex37 {

bool SyncControl::vd_fell(Time now) {
  vd_start_.mark(now);
  // One reset brings the camera into step, and the loop keeps it there.
  return mode() == SyncMode::hd_vd_reset && vd_start_.has_signal(now) &&
         !std::exchange(has_reset_, true);
}

Frequency SyncControl::steer(Time now, const Raster& raster) {
  const bool has_vd = vd_start_.has_signal(now);
  has_reset_ = has_reset_ && has_vd && mode() == SyncMode::hd_vd_reset;
  subcarrier_phase_ = mode() == SyncMode::vbs && has_vd
                          ? registers_.value(Function::sc_phase) * std::numbers::pi / 180
                          : 0;
  const double field_clocks = raster.clocks_per_line * raster.lines_per_frame / 2.0;
  const double vertical = registers_.value(Function::v_phase) / 360.0;
  const double horizontal = (registers_.value(Function::h_phase) - 128) / field_clocks;
  switch (mode()) {
    case SyncMode::internal:
      return raster.clock;
    case SyncMode::line_lock:
      return mains_.steer(now, raster, vertical);
    case SyncMode::vd_s:
      return vd_start_.steer(now, raster, vertical);
    case SyncMode::vd_w:
      return vd_end_.steer(now, raster, vertical);
    default:
      return vd_start_.steer(now, raster, horizontal);
  }
}

}  // namespace camsim::ccb_ex37
