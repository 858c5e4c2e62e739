// The numbers of the picture path that no parameter sets. All are assumed.
#pragma once

#include "models/common/constants.hpp"
#include "models/imaging/processing/luma_path.hpp"

namespace camsim::mcb100 {

struct PictureFigures {
  explicit PictureFigures(Constants& constants);

  imaging::ToneCurve tone;
  imaging::Aperture aperture;
  int white_clip;
  /// From here on, some colours of the mosaic clip before others, and white would look tinted.
  int highlight;
};

}  // namespace camsim::mcb100
