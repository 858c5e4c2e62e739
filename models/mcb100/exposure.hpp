// AE: the shutter and then the gain, with weighted and histogram backlight compensation.
#pragma once

#include <array>

#include "models/imaging/processing/exposure_scale.hpp"
#include "models/imaging/processing/metering.hpp"
#include "models/mcb100/parameters.hpp"

namespace camsim::mcb100 {

class ExposureControl {
 public:
  explicit ExposureControl(Constants& constants);

  /// Does one field's AE. Without statistics, it keeps the exposure that it had.
  void run(Parameters& parameters, const imaging::FieldStatistics* field);
  /// Takes the place of `run` in a field in which the host's values hold, so that AE goes on from
  /// them.
  void follow_host(const Parameters& parameters);

  /// Returns the centre photometry window. The other four lie around it.
  const imaging::CentreWindow& centre() const { return centre_; }

 private:
  double metered_luma(const Parameters& parameters, const imaging::FieldStatistics& field) const;

  std::array<int, 5> weights_{};
  imaging::CentreWindow centre_;
  int fields_per_speed_step_;
  double lowest_target_;
  double deepest_shadow_;
  imaging::ExposurePipeline pipeline_;
  double position_ = 0;
};

}  // namespace camsim::mcb100
