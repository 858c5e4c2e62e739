#include "models/cxd4103/picture/settings.hpp"

#include <cmath>

#include "models/cxd4103/picture/blemish_circuit.hpp"
#include "models/cxd4103/timing/pixel_clocks.hpp"

namespace camsim::cxd4103 {

using namespace imaging;

namespace {

/// Knees 6 and 7 make the curve straight; the one that is not the standard has half the slope.
ToneCurve tone_curve(int gamma, int knee, int standard_linear_knee, double gain) {
  // Assumed, but for gamma 4.
  constexpr double exponents[] = {0.33, 0.36, 0.39, 0.42, 0.45, 0.5, 0.6, 0.7};
  constexpr double knee_slopes[] = {0.1, 0.15, 0.22, 0.3, 0.38, 0.45};
  if (knee >= 6) return {1, 1, 0, knee == standard_linear_knee ? gain : gain / 2};
  return {exponents[gamma], knee_slopes[knee], 0, gain};
}

int set_up_level(const Parameters& p) {
  return static_cast<int>(std::lround(p.get("SETUP") * 0.395 / 0x3F * video_white));
}

LumaSettings luma_settings(const Parameters& p, int range) {
  constexpr int doubling[] = {0, 1, 2, 4};
  constexpr int white_clip_percent[] = {78, 89, 100, 105, 111, 116, 120, 153};
  constexpr int aligned_delay = 8;
  LumaSettings luma{.low_pass = !p.is("YLPFOFF"), .delay = p.get("YDLY") - aligned_delay};
  luma.aperture = {.fine = 2 * doubling[p.get("HAPGH")],
                   .coarse = doubling[p.get("HAPGL")],
                   .vertical = p.get("VAPG"),
                   .vertical_slice = 8 * p.get("VAPSL"),
                   .gain = 2 * p.get("VHAPG"),
                   .slice = 4 * p.get("VHAPSL"),
                   .enhancement = p.is("DEON") ? 0 : 1 + p.get("DELVSEL")};
  luma.levels = {
      .curve = tone_curve(p.get("YGAMSEL"), p.get("YKNEESEL"), 6, p.get("YGAIN") / 128.0),
      .negative = p.is("POSNEG"),
      .black = set_up_level(p),
      .range = range,
      .white_clip = white_clip_percent[p.get("WCLIP")] * video_white / 100};
  if (p.is("YGAMSON")) luma.levels.curve.shadows = p.is("YGAMSLV") ? 0.4 : 0.8;
  return luma;
}

FalseColour false_colour(const Parameters& p) {
  constexpr int quarters[] = {0, 2, 3, 4};
  constexpr int highlight_percent[] = {75, 81, 88, 94};
  constexpr int step_percent[] = {25, 44, 63, 81};
  return {highlight_percent[p.get("CSHTH")] * standard_level / 100,
          quarters[p.get("CSHLV")],
          step_percent[p.get("CSVTH")] * standard_level / 100,
          quarters[p.get("CSVLV")],
          p.is("HLEDDL2"),
          p.is("HLEDDL13"),
          p.is("HLEDV")};
}

/// Derived: Table 9.15-1's codes give television's own matrix, whose terms they are in 1/128.
/// Assumed: the size of a step from there, by which Table 6.4-2's codes give a usable one too.
double hue_term(int code, int standard_code, int unit) {
  return standard_code / 128.0 + 1.0 * (code - standard_code) / unit;
}

ChromaSettings chroma_settings(const Parameters& p, int range, int hue_unit) {
  // Derived: with this unit, the pattern generator's recommended settings give 75 % colour bars.
  constexpr double gain_unit = 60.7;
  ChromaSettings chroma{
      .red_y = p.get("RMATY"),
      .red_c = p.get_signed("RMATC"),
      .blue_y = p.get("BMATY"),
      .blue_c = p.get_signed("BMATC"),
      .white_balance = {p.get("WBR") / 64.0, p.get("WBG") / 64.0, p.get("WBB") / 32.0},
      .curve = tone_curve(p.get("CGAMMA"), p.get("CKNEE"), 7, 0.78),
      .range = 1.0 * range / video_white,
      .false_colour = false_colour(p)};
  chroma.clip = {{{p.get("CLS1RL", "CLS1RM"), p.get("CLS2RL", "CLS2RM")},
                  {p.get("CLS1BL", "CLS1BM"), p.get("CLS2BL", "CLS2BM")}}};
  if (p.is("CLSOFF")) chroma.clip.fill({signal_levels, signal_levels});
  for (int n = 0; n < 4; ++n) {
    const int used = p.is("RBQUADON") ? n : 0;
    chroma.quadrants[n] = {p.get("RYGAIN#", used) / gain_unit, p.get("BYGAIN#", used) / gain_unit,
                           hue_term(p.get_signed("RYHUE#", used), 0xD5 - 0x100, hue_unit),
                           hue_term(p.get_signed("BYHUE#", used), 0xE9 - 0x100, hue_unit)};
  }
  return chroma;
}

}  // namespace

double front_end_decibels(const Parameters& p) {
  return agc_decibels(p.is("EVR0STB") ? 0 : p.get("AGCCNT"));
}

int black_level(const Parameters& p, const Television& standard, const Choices& choices) {
  return choices.black_follows_set_up ? set_up_level(p) : video_black(standard);
}

ColourSettings colour_settings(const Parameters& p, const HiddenRegisters& hidden, const Mode& mode,
                               const Choices& choices) {
  constexpr int detector_unit = 8;
  const int range = video_white - video_black(*mode.television);
  const double sampled = PixelClocks(p).sampled_share(Clock(mode.pixel_clock * 4).time_of(1));
  return {.front_end = {sampled * std::pow(10, front_end_decibels(p) / 20),
                        {p.get("IBLKS1L", "IBLKS1M"), p.get("IBLKS2L", "IBLKS2M")},
                        hidden.digital_gain,
                        mode.system_delay - p.get("SYSDLY")},
          .detector = {.darkest = p.get("WBYDWN") * detector_unit,
                       .brightest = (p.get("WBYUP") + 1) * detector_unit - 1,
                       .first_column = p.is("MIRROR") ? p.get("OPDWHSTM") : 0},
          .luma = luma_settings(p, range),
          .chroma = chroma_settings(p, range, choices.hue_unit),
          .mirror = p.is("MIRROR"),
          .separate_chroma = p.is("DACMODE"),
          .always_process = p.is("DIFON"),
          .skips_unseen_lines = !BlemishCircuit::searches(p)};
}

}  // namespace camsim::cxd4103
