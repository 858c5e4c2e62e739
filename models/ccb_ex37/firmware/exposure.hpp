// As the light grows, AE lowers the gain, then closes the iris, and then shortens the shutter. Each
// of the three takes part only while it is automatic or in a one-shot.
#pragma once

#include "models/ccb_ex37/firmware/context.hpp"
#include "models/common/frame_schedule.hpp"
#include "models/imaging/processing/exposure_scale.hpp"

namespace camsim::ccb_ex37 {

class ExposureControl {
 public:
  /// Chooses the three parameters.
  void run(const Context& context, const DriveTiming& timing);
  /// Call once the iris has moved. Returns the time for the shutter, or `never` to leave it open.
  Time apply(const Context& context, const DriveTiming& timing);

  /// Returns the gain for the field that is about to leave the CCD.
  double gain() const { return gain_; }

 private:
  imaging::ExposurePipeline pipeline_;
  double position_ = imaging::ExposureSetting().position();
  int fields_settled_ = 0;
  double gain_ = 1;
};

}  // namespace camsim::ccb_ex37
