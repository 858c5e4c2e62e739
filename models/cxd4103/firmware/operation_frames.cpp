#include "models/cxd4103/firmware/operation_frames.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::cxd4103 {

using imaging::Cast;

namespace {

/// Moves an end of the black-body curve outwards along it.
Cast further(Cast end, double distance) {
  return end.towards_blue() == 0 ? end : end * (1 + distance / std::abs(end.towards_blue()));
}

}  // namespace

Calibration Calibration::of(const Parameters& p) {
  const auto gain = [&](Parameters::Name name) {
    return std::min(static_cast<int>(std::lround(p.get(name) * p.get("WBG") / green_unit)), 255);
  };
  return {{gain("PRER0"), gain("PREB0")},
          {gain("AWBPRER"), gain("AWBPREB")},
          {gain("PRER1"), gain("PREB1")},
          Cast::of_ratios(p.get("AWBPRER") / green_unit, 2 * p.get("AWBPREB") / green_unit),
          {Cast::of_ratios(p.get("PRERDIVG0") / ratio_unit, p.get("PREBDIVG0") / ratio_unit),
           Cast::of_ratios(p.get("PRERDIVG1") / ratio_unit, p.get("PREBDIVG1") / ratio_unit)}};
}

Calibration::Gains Calibration::on_curve(int red) const {
  const auto ratio = [](int gain, int to) { return 1.0 * std::max(gain, 1) / std::max(to, 1); };
  red = std::min(std::max(red, warm.red), cool.red);
  const Gains end = red < reference.red ? warm : cool;
  const double span = std::log(ratio(end.red, reference.red));
  const double share = span == 0 ? 0 : std::log(ratio(red, reference.red)) / span;
  const double blue = reference.blue * std::pow(ratio(end.blue, reference.blue), share);
  return {red, static_cast<int>(std::clamp(std::round(blue), 1.0, 255.0))};
}

bool in_atw_frames(const Parameters& p, const Calibration& calibration, Cast measured) {
  constexpr double slack = 0.025;  // For the rounding of the reference's gains.
  const auto reach = [&](Parameters::Name name) { return p.get(name) / 256.0; };
  const double enlargement = p.is("ATWLARGFRM") ? 0.5 : 0;  // So that it ends at 2400 and 11000 K.
  // All three frames hang on the curve's ends, and so grow with it.
  const imaging::Locus locus{further(calibration.locus.warm, enlargement * reach("LARGFRMR")),
                             further(calibration.locus.cool, enlargement * reach("LARGFRMB"))};
  const Cast cast = calibration.seen_from_reference(measured);
  const double off = locus.distance(cast);
  const bool frame_3 = !p.is("ATWFRM3OF");
  const double past_warm = locus.warm.towards_blue() - cast.towards_blue() - slack;
  const double past_cool = cast.towards_blue() - locus.cool.towards_blue() - slack;
  if (past_warm > 0) return false;

  // Frame 1 follows the curve, frame 2 lies on its green side, and frame 3 on its magenta side.
  if (!p.is("ATWFRM1OF") && past_cool <= (frame_3 ? 0 : reach("AWBRBWE")) &&
      off >= -reach("FRAMFL") && off <= (frame_3 ? slack : reach("AWBMGWE"))) {
    return true;
  }
  if (past_cool > 0 || std::abs(off) <= slack) return false;
  if (off > 0)
    return frame_3 && off <= reach("FRAMMG") && cast.red <= locus.warm.red + reach("FRAMRMAX");
  return !p.is("ATWFRM2OF") && cast.red >= locus.cool.red / 2 - reach("FRAMRMIN") &&
         cast.blue >= locus.warm.blue / 2 - reach("FRAMBMIN");
}

bool in_colour_rolling_frames(const Parameters& p, const Calibration& calibration, Cast measured) {
  constexpr double near_the_curve = 0.1;
  const Cast cast = calibration.seen_from_reference(measured);
  const double red = std::exp(cast.red) * ratio_unit;
  const double blue = std::exp(cast.blue) * ratio_unit;
  if (p.is("CRFRMOFF") || red < p.get("CRRGMINL", "CRRGMINM") ||
      red > p.get("CRRGMAXL", "CRRGMAXM") || blue < p.get("CRBGMINL", "CRBGMINM") ||
      blue > p.get("CRBGMAXL", "CRBGMAXM")) {
    return false;
  }
  const double off = calibration.locus.distance(cast);
  return !(std::abs(off) <= near_the_curve ? p.is("CRFRM1OFF")
           : off < 0                       ? p.is("CRFRM2OFF")
                                           : p.is("CRFRM3OFF"));
}

}  // namespace camsim::cxd4103
