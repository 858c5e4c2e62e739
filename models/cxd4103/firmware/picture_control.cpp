#include "models/cxd4103/firmware/picture_control.hpp"

#include <cmath>

namespace camsim::cxd4103 {
namespace {

/// Falls from 1 to `least`/255 as AGCCNT goes from `start` to `end`.
double suppression(const Parameters& p, Parameters::Name start, Parameters::Name end,
                   Parameters::Name least) {
  const int gain = p.get("AGCCNT");
  if (gain <= p.get(start)) return 1;
  const double share =
      gain >= p.get(end) ? 1 : 1.0 * (gain - p.get(start)) / (p.get(end) - p.get(start));
  return std::lerp(1, p.get(least) / 255.0, share);
}

double output_gain(const Parameters& p, Parameters::Name rate) {
  return p.is("OUTGAIN") ? p.get("OUTGAINMAX") * p.get(rate) / 255.0 : 1;
}

void choose_gamma(Context& context) {
  struct Choice {
    Parameters::Name usual;
    Parameters::Name user;
  };
  constexpr Choice choices[] = {{"YGAMSON", "UYGAMSON"}, {"YGAMSLV", "UYGAMSLV"},
                                {"YGAMSEL", "UYGAMSEL"}, {"YKNEESEL", "UYKNEESEL"},
                                {"CGAMMA", "UCGAMMA"},   {"CKNEE", "UCKNEE"}};
  Parameters& p = context.parameters;
  for (const auto& [usual, user] : choices)
    p.set(usual, p.is("GAMSEL") ? p.get(user) : context.stored.get(usual));
}

bool judge_darkness(Parameters& p) {
  const int gain = p.get("AGCCNT");
  const bool dark = p.is("CROFFCTLON") &&
                    (p.is("CROFFJUDG") ? gain > p.get("CRONPOINT") : gain >= p.get("CROFFPOINT"));
  p.set("CROFFJUDG", dark ? 1 : 0);
  return dark;
}

}  // namespace

std::vector<ScaledValue> control_picture(Context& context, double y_gain) {
  Parameters& p = context.parameters;
  std::vector<ScaledValue> scaled;
  const auto write_scaled = [&](Bits bits, double factor) {
    const auto value = static_cast<int>(std::lround(context.stored.get(bits) * factor));
    p.set(bits, std::min(value, (1 << bits.width) - 1));
    if (p.get(bits) != context.stored.get(bits)) scaled.push_back({bits, p.get(bits)});
  };
  choose_gamma(context);
  for (const Parameters::Name name : std::initializer_list<Parameters::Name>{
           "SETUP", "YDLY", "RMATY", "RMATC", "BMATY", "BMATC"}) {
    p.set(name, context.stored.get(name));
  }
  if (context.store.valid() && context.choices.set_up_follows_mode)
    p.set("SETUP", set_up_in(context.mode, context.stored));
  write_scaled(Parameters::Name("YGAIN").bits(), y_gain * output_gain(p, "YGAINRATE"));
  if (!p.is("VHAPGCTL")) {
    write_scaled(Parameters::Name("VHAPG").bits(),
                 p.is("ASPR") ? suppression(p, "ASPRSTA", "ASPREND", "ASPRMIN") : 1);
  }

  const double colour = judge_darkness(p) ? 0 : 1;
  const double chroma =
      colour * (p.is("CSPR") ? suppression(p, "CSPRSTA", "CSPREND", "CSPRMIN") : 1);
  for (int quadrant = 0; quadrant < 4; ++quadrant) {
    write_scaled(Parameters::Name("RYGAIN#").bits(quadrant), chroma * output_gain(p, "RYGAINRATE"));
    write_scaled(Parameters::Name("BYGAIN#").bits(quadrant), chroma * output_gain(p, "BYGAINRATE"));
    write_scaled(Parameters::Name("RYHUE#").bits(quadrant), colour);
    write_scaled(Parameters::Name("BYHUE#").bits(quadrant), colour);
  }
  return scaled;
}

void undo_scaling(const std::vector<ScaledValue>& scaled, const Parameters& stored,
                  Parameters& parameters) {
  for (const auto& [bits, value] : scaled) {
    if (parameters.get(bits) == value) parameters.set(bits, stored.get(bits));
  }
}

void control_clamp(Context& context) {
  Parameters& p = context.parameters;
  if (p.is("CLMPHOLD")) return;
  const auto follow = [&](Parameters::Name low, Parameters::Name high, double measured) {
    // Less than a code's difference is noise, and following it would make black flicker.
    constexpr double dead_band = 0.9;
    if (std::abs(measured - p.get(low, high)) > dead_band)
      p.set(low, high, std::min(static_cast<int>(std::lround(measured)), 0x1FF));
  };
  follow("IBLKS1L", "IBLKS1M", context.field.black[0]);
  follow("IBLKS2L", "IBLKS2M", context.field.black[1]);
}

}  // namespace camsim::cxd4103
