#include "models/mcb100/white_balance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "models/mcb100/packets.hpp"

namespace camsim::mcb100 {

using imaging::Cast;

namespace {

/// AWB1, AWB2 and AWB3, from the highest bit down.
enum class Balance { trace, pre, pull_in, hold, indoor, fluorescent, user, outdoor };

Balance balance_of(const Parameters& p) {
  return static_cast<Balance>(p.is("SW") ? p.get("AWB1") << 2 | p.get("AWB2") << 1 | p.get("AWB3")
                                         : 0);
}

/// Logarithms. The ends lie towards blue from 3200 K, and are derived from the CCD's filters.
constexpr struct Window {
  const char* name;
  double warmest;
  double coolest;
  int usual_reach;
} pull_in_windows[] = {{"standard", -0.301, 0.685, 10},  // 2500 to 9500 K.
                       {"small", -0.152, 0.649, 6},      // 2800 to 8500 K.
                       {"large", -0.359, 0.726, 15}};    // 2400 to 11,000 K.

}  // namespace

WhiteBalanceControl::WhiteBalanceControl(Constants& constants)
    : trace_fields_(constants.assume("awb.time_constant", 180, 1, 10'000,
                                     "fields for each step of AWB_SPD: 10 s to settle at 1")),
      pull_in_fields_(constants.assume("awb.pull_in_time_constant", 8, 1, 10'000, "fields")),
      old_(constants) {
  const auto preset = [&](const char* mode, int kelvin, Codes usual) {
    const auto take = [&](const char* colour, int value) {
      return constants.assume(fmt::format("awb.{}_{}", mode, colour), value, 0, 0xFF,
                              fmt::format("with the factory's shift, the gain for {} K", kelvin));
    };
    return Codes{take("red", usual.red), take("blue", usual.blue)};
  };
  indoor_ = preset("indoor", 3200, {55, 142});
  fluorescent_ = preset("fluorescent", 4200, {73, 110});
  outdoor_ = preset("outdoor", 6300, {98, 86});
  for (std::size_t n = 0; n < reaches_.size(); ++n) {
    const Window& window = pull_in_windows[n];
    reaches_[n] = constants.assume(fmt::format("awb.{}_reach", window.name), window.usual_reach, 0,
                                   100, "percent of green or magenta that this window takes in") /
                  100.0;
  }
}

/// `cast` is the light's, as the gains of the pre-white balance show it.
bool WhiteBalanceControl::in_window(int choice, Cast cast) const {
  if (choice == 0x12) return true;
  const int n = choice == 3 ? 1 : choice == 4 ? 2 : 0;
  constexpr imaging::Locus locus{{0.322, -0.279}, {-0.716, 0.654}};  // 2500 and 9500 K.
  constexpr double slack = 0.015;  // For the rounding of the reference's gains.
  return cast.towards_blue() >= pull_in_windows[n].warmest - slack &&
         cast.towards_blue() <= pull_in_windows[n].coolest + slack &&
         std::abs(locus.distance(cast)) <= reaches_[n];
}

Cast WhiteBalanceControl::gains_of(Codes codes) const {
  return Cast::of_ratios(1.0 * codes.red / green_, 1.0 * codes.blue / green_);
}

void WhiteBalanceControl::boot(const Parameters& p) {
  green_ = std::max(p.get("WBG"), 1);
  gains_ = reference_ = gains_of({p.get("AWB_PRER"), p.get("AWB_PREB")});
}

void WhiteBalanceControl::follow_host(const Parameters& p) {
  gains_ = gains_of({p.get("WBR"), 2 * p.get("WBB")});
}

void WhiteBalanceControl::trace(const Parameters& p, Cast light) {
  const int speed = p.get("AWB_SPD");
  if (speed < 1 || speed > 0x0E || !in_window(p.get("AWB_FRM"), light + reference_)) return;
  gains_ = gains_ - (gains_ + light) * (1.0 / (trace_fields_ * speed));
}

void WhiteBalanceControl::run(Parameters& p, const imaging::FieldStatistics* field) {
  const std::optional<Cast> light = field != nullptr ? Cast::of(*field) : std::nullopt;
  const auto manual = [&](Codes codes) {
    gains_ = gains_of({codes.red + p.get("AWB_RSFT"), codes.blue + p.get("AWB_BSFT")});
  };
  const bool adjusting = !old_.adjustment_needs_sw && adjusts_pre_white_balance(p);
  switch (adjusting ? Balance::user : balance_of(p)) {
    case Balance::trace:
      if (light) trace(p, *light);
      break;
    case Balance::pull_in:
      if (light) gains_ = gains_ - (gains_ + *light) * (1.0 / pull_in_fields_);
      break;
    case Balance::pre:
      gains_ = reference_;
      break;
    case Balance::hold:
      break;
    case Balance::indoor:
      manual(indoor_);
      break;
    case Balance::fluorescent:
      manual(fluorescent_);
      break;
    case Balance::user:
      manual({p.get("AWB_USRR"), p.get("AWB_USRB")});
      break;
    case Balance::outdoor:
      manual(outdoor_);
      break;
  }
  const Cast highest = gains_of({0xFF, 2 * 0xFF});
  gains_ = {std::min(gains_.red, highest.red), std::min(gains_.blue, highest.blue)};
  p.set("WBR", static_cast<int>(std::lround(green_ * std::exp(gains_.red))));
  p.set("WBG", green_);
  p.set("WBB", static_cast<int>(std::lround(green_ * std::exp(gains_.blue))) / 2);
}

}  // namespace camsim::mcb100
