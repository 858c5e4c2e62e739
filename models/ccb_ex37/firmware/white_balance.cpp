#include "models/ccb_ex37/firmware/white_balance.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace camsim::ccb_ex37 {
namespace {

imaging::Cast nearest_black_body(const Figures& figures, imaging::Cast measured) {
  const imaging::Cast reference = figures.reference_light;
  const imaging::Locus locus{figures.warm_light - reference, figures.cool_light - reference};
  const imaging::Cast cast = measured - reference;
  if (cast.towards_blue() < locus.warm.towards_blue()) return figures.warm_light;
  if (cast.towards_blue() > locus.cool.towards_blue()) return figures.cool_light;
  return measured - imaging::Cast{1, 1} * locus.distance(cast);
}

}  // namespace

void WhiteBalanceControl::run(const Context& context) {
  constexpr Function id = Function::white_balance;
  Registers& r = context.registers;
  if (context.field == nullptr || !r.firmware_controls(id)) return;
  std::optional<imaging::Cast> cast = imaging::Cast::of(*context.field);
  if (cast && r.automatic(id) && r.mode(Mode::awb) == 1)
    cast = nearest_black_body(context.figures, *cast);

  for (int lane = 0; lane < 2; ++lane) {
    double& gain = gains_[lane];
    if (std::lround(gain) != r.value(id, lane)) gain = r.value(id, lane);
    // The detector comes before the gains, so one field tells a one-shot all that it needs.
    if (cast) {
      gain = std::lerp(gain, unit_balance_gain * std::exp(lane == 0 ? -cast->red : -cast->blue),
                       r.automatic(id) ? context.figures.awb_speed : 1);
    }
    r.set_value(id, r.freedom(id, lane).clamp(static_cast<int>(std::lround(gain))), lane);
  }
  if (cast) r.end_one_shot(id);
}

}  // namespace camsim::ccb_ex37
