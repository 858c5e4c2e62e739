// Every number of the CXD1261's waveforms.
#pragma once

#include "models/common/constants.hpp"
#include "models/common/frame_schedule.hpp"

namespace camsim::cxd1261 {

struct Timing : DriveTiming {
  int no_speed_load;     ///< The load value behind the 1/60 and 1/50 s rows.
  int flickerless_load;  ///< 1/100 or 1/120 s.
  int h_reset_lead;
  int h_reset_samples;
  int v_reset_samples;
  int field_judge_rise;
  int field_judge_fall;
};

/// The datasheet's, for CKIN.
Frequency usual_crystal(const Television& television);

Timing timing_for(const Television& television, Constants& constants);

}  // namespace camsim::cxd1261
