// One logarithmic scale for the shutter and then the gain, and the delay with which they act.
#pragma once

#include <array>
#include <cmath>

namespace camsim::imaging {

struct ExposureSetting {
  double seconds = 1.0 / 60;
  double gain = 1;

  /// The place on the scale: the natural logarithm of seconds times gain.
  double position() const { return std::log(seconds * gain); }
};

struct ExposureLimits {
  ExposureSetting least;
  ExposureSetting most;

  /// The nearest place on the scale that lies within the limits.
  double clamp(double position) const;
  /// The setting for a place on the scale, within the limits. Gain rises only once the shutter is
  /// as long as it may be.
  ExposureSetting at(double position) const;
};

/// A shutter that is set as one field starts exposes the next, whose statistics come as the one
/// after that starts. Gain acts at once, so it has to be held back a field to stay in step.
class ExposurePipeline {
 public:
  /// Where the scale should have stood, for the field just measured to have met the target.
  double ideal_position(double measured, double target) const;

  /// Records the setting whose shutter is set now; call it once a field. Returns the setting of the
  /// call before, whose gain is now due.
  ExposureSetting push(ExposureSetting next);

 private:
  std::array<ExposureSetting, 2> sent_;  // The newest first.
};

}  // namespace camsim::imaging
