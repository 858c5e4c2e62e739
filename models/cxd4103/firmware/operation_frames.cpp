#include "models/cxd4103/firmware/operation_frames.hpp"

#include <cmath>

namespace camsim::cxd4103 {

using imaging::Cast;

namespace {

imaging::Locus adjusted_locus(const Parameters& p) {
  return {Cast::of_ratios(p.get("PRERDIVG0") / ratio_unit, p.get("PREBDIVG0") / ratio_unit),
          Cast::of_ratios(p.get("PRERDIVG1") / ratio_unit, p.get("PREBDIVG1") / ratio_unit)};
}

}  // namespace

Cast seen_from_reference(const Parameters& p, Cast measured) {
  return measured + Cast::of_ratios(p.get("AWBPRER") / 64.0, p.get("AWBPREB") / 32.0);
}

bool in_atw_frames(const Parameters& p, Cast measured) {
  constexpr double slack = 0.025;  // For the rounding of the reference's gains.
  const auto reach = [&](Parameters::Name name) { return p.get(name) / 256.0; };
  const imaging::Locus locus = adjusted_locus(p);
  const Cast cast = seen_from_reference(p, measured);
  const double off = locus.distance(cast);
  const bool large = p.is("ATWLARGFRM");
  const bool frame_3 = !p.is("ATWFRM3OF");
  const double past_warm =
      locus.warm.towards_blue() - cast.towards_blue() - slack - (large ? reach("LARGFRMR") : 0);
  const double past_cool =
      cast.towards_blue() - locus.cool.towards_blue() - slack - (large ? reach("LARGFRMB") : 0);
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

bool in_colour_rolling_frames(const Parameters& p, Cast measured) {
  constexpr double near_the_curve = 0.1;
  const Cast cast = seen_from_reference(p, measured);
  const double red = std::exp(cast.red) * ratio_unit;
  const double blue = std::exp(cast.blue) * ratio_unit;
  if (p.is("CRFRMOFF") || red < p.get("CRRGMINL", "CRRGMINM") ||
      red > p.get("CRRGMAXL", "CRRGMAXM") || blue < p.get("CRBGMINL", "CRBGMINM") ||
      blue > p.get("CRBGMAXL", "CRBGMAXM")) {
    return false;
  }
  const double off = adjusted_locus(p).distance(cast);
  return !(std::abs(off) <= near_the_curve ? p.is("CRFRM1OFF")
           : off < 0                       ? p.is("CRFRM2OFF")
                                           : p.is("CRFRM3OFF"));
}

}  // namespace camsim::cxd4103
