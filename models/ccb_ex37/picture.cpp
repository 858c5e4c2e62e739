#include "models/ccb_ex37/picture.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace camsim::ccb_ex37 {
namespace {

/// The standard's colour matrix, with U + jV multiplied by `turn`.
imaging::Quadrant turned_matrix(std::complex<double> turn) {
  const imaging::Quadrant q;
  const auto red = turn * std::complex(q.blue_gain * q.red_hue, q.red_gain);
  const auto blue = turn * std::complex(q.blue_gain, q.red_gain * q.blue_hue);
  if (red.imag() == 0 || blue.real() == 0) return {0, 0, 0, 0};
  return {red.imag(), blue.real(), red.real() / blue.real(), blue.imag() / red.imag()};
}

/// 100 % white, six colours at 75 %, and black.
void draw_colour_bars(int row, int black, imaging::AnalogueFrame& frame) {
  constexpr int bars = 8;
  const double range = imaging::video_white - black;
  for (int bar = 0; bar < bars; ++bar) {
    const auto lit = [&](int bit) { return (bar >> bit & 1) != 0 ? 0 : bar == 0 ? 1 : 0.75; };
    const double red = lit(1), green = lit(2), blue = lit(0);
    const double y = 0.299 * red + 0.587 * green + 0.114 * blue;
    const auto fill = [&](imaging::Plane<std::int16_t>& plane, double level) {
      std::fill(plane[row] + bar * plane.width / bars, plane[row] + (bar + 1) * plane.width / bars,
                static_cast<std::int16_t>(std::lround(level)));
    };
    fill(frame.y, black + range * y);
    fill(frame.blue, range * (blue - y));
    fill(frame.red, range * (red - y));
  }
}

}  // namespace

imaging::ColourSettings PictureControl::settings_for_field() {
  // Derived: this CCD's green is 1.18 times its Y for a grey.
  constexpr double green_excess = 1.18;
  const Registers& r = sources_.registers;
  special_ = static_cast<SpecialMode>(r.mode(Mode::special));
  const bool negative = special_ == SpecialMode::negative;
  const int range = imaging::video_white - black_;
  const imaging::ToneCurve curve{std::min(r.value(Function::gamma) / 100.0, 1.0)};

  imaging::ColourSettings settings{.skips_unseen_lines = true};
  settings.front_end.gain = sources_.figures.base_gain * sources_.firmware.gain();
  settings.detector = {.darkest = imaging::standard_level / 32,
                       .brightest = sources_.figures.highlight_level,
                       .measures_contrast = r.firmware_controls(Function::focus)};
  settings.luma.aperture = sources_.figures.aperture;
  settings.luma.aperture.gain = std::min(r.value(Function::sharpness) / 4, 127);
  settings.luma.levels = {.curve = curve,
                          .negative = negative,
                          .black = black_ + r.value(Function::brightness) - 32,
                          .range = range};

  imaging::ChromaSettings& chroma = settings.chroma;
  const auto balance = [&](int lane) {
    return r.value(Function::white_balance, lane) / unit_balance_gain / green_excess;
  };
  chroma.white_balance = {balance(0), 1 / green_excess, balance(1)};
  chroma.curve = curve;
  chroma.range = (negative ? -1.0 : 1.0) * range / imaging::video_white;
  chroma.quadrants.fill(
      turned_matrix(std::polar(r.value(Function::saturation) / 128.0,
                               (r.value(Function::hue) - 128) * std::numbers::pi / 512)));
  // The mosaic's pixels clip one after another, which would tint highlights.
  chroma.false_colour = {.highlight_threshold = sources_.figures.highlight_level,
                         .highlight_quarters = 4};
  return settings;
}

void PictureControl::edit_video(int row, imaging::AnalogueFrame& frame) {
  frame.subcarrier_phase = sources_.sync.subcarrier_phase();
  if (special_ == SpecialMode::colour_bars) draw_colour_bars(row, black_, frame);
}

}  // namespace camsim::ccb_ex37
