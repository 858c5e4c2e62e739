// The colours of light that white balance is willing to follow (notes 9.7.8 and 9.7.11). The
// notes' figures are lost, so the shapes are assumed; their parameters count in 1/256 of a
// logarithm.
#pragma once

#include "models/cxd4103/parameters.hpp"
#include "models/imaging/processing/cast.hpp"

namespace camsim::cxd4103 {

/// R/G and B/G in the registers count 4096 for those of 3200 K.
inline constexpr double ratio_unit = 4096;
/// CAT19 has the three lights' gains for this WBG, as the detector comes before the amplifier.
inline constexpr double green_unit = 64;

/// The three lights of the pre-white balance, as CAT19 describes them.
struct Calibration {
  struct Gains {
    int red = 0;
    int blue = 0;
  };

  Gains warm, reference, cool;  ///< For the WBG that is in use.
  imaging::Cast reference_gains;
  imaging::Locus locus;

  static Calibration of(const Parameters& parameters);

  imaging::Cast seen_from_reference(imaging::Cast measured) const {
    return measured + reference_gains;
  }
  /// The gains on the black-body curve that come nearest to this WBR.
  Gains on_curve(int red) const;
};

bool in_atw_frames(const Parameters& parameters, const Calibration& calibration,
                   imaging::Cast measured);
bool in_colour_rolling_frames(const Parameters& parameters, const Calibration& calibration,
                              imaging::Cast measured);

}  // namespace camsim::cxd4103
