#include "models/mcb100/picture_figures.hpp"

#include "models/imaging/output/analogue_frame.hpp"
#include "models/imaging/processing/assumed_aperture.hpp"

namespace camsim::mcb100 {

PictureFigures::PictureFigures(Constants& constants) {
  tone.exponent = constants.assume("picture.gamma", 45, 20, 100, "the exponent, in 1/100") / 100.0;
  // This knee fits the converter's 250 % under the white clip.
  tone.knee_slope =
      constants.assume("picture.knee", 14, 1, 100, "percent of slope above 100 IRE") / 100.0;
  white_clip =
      imaging::video_white * constants.assume("picture.white_clip", 120, 50, 130, "IRE") / 100;
  highlight =
      imaging::standard_level *
      constants.assume("picture.highlight", 190, 100, 390,
                       "percent of the standard level above which chroma goes and AWB is blind") /
      100;
  aperture = imaging::assumed_aperture(constants);
  aperture.gain =
      constants.assume("aperture.gain", 12, 0, 127, "gain for the sum of all detail, in 1/32");
}

}  // namespace camsim::mcb100
