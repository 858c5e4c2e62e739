// AE, ME, and the adjustments that take the shutter and the gain over (notes 8.2 and 9.6).
#pragma once

#include <cmath>
#include <deque>

#include "models/cxd4103/firmware/context.hpp"
#include "models/imaging/processing/exposure_scale.hpp"

namespace camsim::cxd4103 {

/// `share` runs from 0, a whole field, to 1, which is 1/100,000 s.
double shutter_seconds(const Mode& mode, double share);
/// The fixed shutter: SHTSEL sevenths of the way to SHUTMAX.
double shutter_seconds(const Mode& mode, int shutmax, int shtsel);

class ExposureControl {
 public:
  void run(Context& context);
  /// The last stage of the scale, after the shutter and AGC: a factor for YGAIN.
  double y_gain() const { return y_gain_; }

 private:
  imaging::ExposureSetting automatic(Context& context);
  imaging::ExposureSetting adjust_minimum_gain(Context& context);
  bool resting(const Parameters& parameters, double error);
  imaging::ExposureSetting cancel_flicker(const Context& context,
                                          const imaging::ExposureLimits& limits,
                                          double ripple) const;
  void send(Context& context, imaging::ExposureSetting setting, bool may_trim);

  imaging::ExposurePipeline pipeline_;
  double digital_gain_ = 1;
  double y_gain_ = 1;
  double position_ = std::log(1.0 / 500);
  std::deque<double> ideals_;  // The newest first.
  bool at_rest_ = false;
  int fields_disturbed_ = 0;
  int fields_adjusting_ = 0;
};

}  // namespace camsim::cxd4103
