#include "models/mcb100/picture_figures.hpp"

#include "models/imaging/analogue_frame.hpp"

namespace camsim::mcb100 {

PictureFigures::PictureFigures(Constants& constants) {
  const auto assumed = [&](const char* name, int value, int minimum, int maximum,
                           const char* meaning) {
    return constants.take({name, value, minimum, maximum, Origin::assumed, meaning});
  };
  tone.exponent = assumed("picture.gamma", 45, 20, 100, "the exponent, in 1/100") / 100.0;
  // This knee fits the converter's 250 % under the white clip.
  tone.knee_slope = assumed("picture.knee", 14, 1, 100, "percent of slope above 100 IRE") / 100.0;
  white_clip = imaging::video_white * assumed("picture.white_clip", 120, 50, 130, "IRE") / 100;
  highlight = imaging::standard_level *
              assumed("picture.highlight", 190, 100, 390,
                      "percent of the standard level above which chroma goes and AWB is blind") /
              100;
  aperture = {
      .fine = assumed("aperture.fine", 4, 0, 8, "gain for detail two pixels wide, in 1/8"),
      .coarse = assumed("aperture.coarse", 2, 0, 8, "gain for detail four pixels wide, in 1/8"),
      .vertical = assumed("aperture.vertical", 10, 0, 16, "gain for upright detail, in 1/32"),
      .vertical_slice = assumed("aperture.vertical_slice", 16, 0, 255,
                                "upright detail that counts as noise, in 1/1024 of white"),
      .gain = assumed("aperture.gain", 12, 0, 127, "gain for their sum, in 1/32"),
      .slice = assumed("aperture.slice", 16, 0, 255, "the part of that sum that counts as noise")};
}

}  // namespace camsim::mcb100
