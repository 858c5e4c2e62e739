#include "models/cxd4103/timing/pixel_clocks.hpp"

#include <algorithm>

namespace camsim::cxd4103 {

PixelClocks::PixelClocks(const Parameters& p) {
  using Name = Parameters::Name;
  const auto clock = [&](int pin, int rise, int fall, Name delay, Name long_delay, Name duty,
                         Name drive_ability, bool inverted) {
    constexpr int drive_off = 7;
    const Time shift = 1ns * (p.get(delay) - 8 + 5 * std::min(p.get(long_delay), 2));
    const Time stretch = 1ns * (p.get(duty) % 8);
    const bool on_rise = p.get(duty) >= 8;
    return PixelClock{pin,
                      rise,
                      fall,
                      shift + (on_rise ? stretch : Time()),
                      shift + (on_rise ? Time() : stretch),
                      inverted,
                      p.get(drive_ability) == drive_off};
  };
  clocks_ = {clock(drive::H1, 4, 2, "DEH1", "10NSDEH1", "DUH1", "DRBH1", p.is("H1INV")),
             clock(drive::H2, 2, 4, "DEH2", "10NSDEH2", "DUH2", "DRBH2", p.is("H2INV")),
             clock(drive::RG, 0, 1, "DERG", "10NSDERG", "DURG", "DRBRG", p.is("RGINV")),
             clock(XSHP, 2, 1, "DESHP", "10NSDESHP", "DUSHP", "DRBSHP", false),
             clock(XSHD, 4, 3, "DESHD", "10NSDESHD", "DUSHD", "DRBSHD", false),
             clock(XRS, 3, 2, "DERS", "10NSDERS", "DURS", "DRBRS", false)};
}

bool PixelClocks::drive_the_ccd() const {
  return std::ranges::none_of(clocks_, [](const PixelClock& clock) {
    return clock.pin <= drive::RG && (clock.inverted || clock.released);
  });
}

double PixelClocks::sampled_share(Time quarter) const {
  // Assumed: the CCD's output follows its clocks this much later, and then takes this long.
  constexpr Time output_delay = 4ns;
  constexpr Time settling = 12ns;
  if (std::ranges::any_of(clocks_,
                          [](const PixelClock& clock) { return clock.inverted || clock.released; }))
    return 0;
  const auto& [h1, h2, rg, shp, shd, rs] = clocks_;
  const auto share = [&](Time sampled, Time begins, Time ends) {
    const Time early = begins + output_delay + settling - sampled;
    const Time late = sampled - ends - output_delay;
    return std::clamp(1 - to_seconds(std::max(early, late)) / to_seconds(settling), 0.0, 1.0);
  };
  // Both samples are held as their pulses rise.
  const Time dump = 2 * quarter + h1.fall_trim;
  return share(2 * quarter + shp.rise_trim, quarter + rg.fall_trim, dump) *
         share(4 * quarter + shd.rise_trim, dump, 4 * quarter + rg.rise_trim);
}

}  // namespace camsim::cxd4103
