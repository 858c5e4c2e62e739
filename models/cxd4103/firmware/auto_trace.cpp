#include "models/cxd4103/firmware/auto_trace.hpp"

#include <optional>
#include <utility>

namespace camsim::cxd4103 {

using imaging::Cast;

/// There is one detector, so middle tones and highlights take turns in it.
std::optional<Cast> AutoTrace::measure(Context& context) {
  Parameters& p = context.parameters;
  const std::optional<Cast> cast = Cast::of(context.field);
  const bool apart = p.is("AWBSEPOF");
  if (measuring_highlights_ || !apart) {
    highlights_ =
        apart && context.field.share_in_range * 256 >= p.get("HLCUT") ? cast : std::nullopt;
  }
  const bool had_middle_tones =
      !std::exchange(measuring_highlights_, apart && !measuring_highlights_);
  p.set("WBYDWN", measuring_highlights_ ? p.get("INTSLICE") : p.get("UWBYREFL"));
  p.set("WBYUP", apart && !measuring_highlights_ ? p.get("INTSLICE") : p.get("UWBYREFH"));
  if (had_middle_tones) middle_tones_ = cast;
  return highlights_ ? highlights_ : middle_tones_;
}

Cast AutoTrace::run(Context& context, const Calibration& calibration, Cast gains) {
  const Parameters& p = context.parameters;
  const std::optional<Cast> cast = measure(context);
  if (fields_skipped_++ < p.get("AWBSPED")) return gains;
  fields_skipped_ = 0;
  // The shift comes before the frames, so one that is too large stops ATW.
  const Cast shift = Cast{p.get_signed("ATWRSFT") / 256.0, p.get_signed("ATWBSFT") / 256.0};
  if (!cast || !in_atw_frames(p, calibration, *cast - shift)) {
    steps_waited_ = 0;
    return gains;
  }

  // What the picture has too much of, in 1/256.
  const Cast excess = (*cast - shift + gains) * 256;
  const bool disturbed =
      -excess.towards_blue() > p.get("DBANDR") || excess.towards_blue() > p.get("DBANDB") ||
      excess.towards_magenta() > p.get("DBANDM") || -excess.towards_magenta() > p.get("DBANDG");
  steps_waited_ = disturbed ? steps_waited_ + 1 : 0;
  moving_ = moving_ ? excess.size() > p.get("WBDBAND") : steps_waited_ > p.get("WBDLY");
  return moving_ ? gains - excess * (1 / (256 + 64.0 * p.get("ATWSTEP"))) : gains;
}

}  // namespace camsim::cxd4103
