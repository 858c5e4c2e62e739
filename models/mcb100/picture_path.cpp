#include "models/mcb100/picture_path.hpp"

#include <algorithm>
#include <cmath>

#include "models/mcb100/pattern.hpp"

namespace camsim::mcb100 {
namespace {

using imaging::standard_level;
using imaging::video_white;

// Assumed. The knee fits the converter's 250 % under the white clip.
constexpr imaging::ToneCurve tone{.knee_slope = 0.14};
/// From here on, some colours of the mosaic clip before others, and white would look tinted.
constexpr int highlight = standard_level * 19 / 10;

int rounded(double value) { return static_cast<int>(std::lround(value)); }

int setup_level(const Parameters& p) { return rounded(p.get("SETUP") * 0.085 / 15 * video_white); }

imaging::LumaSettings luma_of(const Parameters& p, const Suppression& suppression) {
  imaging::LumaSettings luma{
      .aperture = {.fine = 4,
                   .coarse = 2,
                   .vertical = 10,
                   .vertical_slice = 16,
                   .gain = rounded(12 * suppression.aperture),
                   .slice = 16},
      .levels = {.curve = tone, .black = setup_level(p), .range = video_white - setup_level(p)},
      .delay = p.get("YDLY") / 2 - 4};
  luma.levels.curve.gain = 1.0 * p.get("YGAIN") / 0x86;
  return luma;
}

imaging::ChromaSettings chroma_of(const Parameters& p, const Suppression& suppression) {
  imaging::ChromaSettings chroma{
      .red_y = p.get("RMATY"),
      .red_c = p.get_signed("RMATC"),
      .blue_y = p.get("BMATY"),
      .blue_c = p.get_signed("BMATC"),
      .white_balance = {p.get("WBR") / 50.0, p.get("WBG") / 50.0, p.get("WBB") / 25.0},
      .curve = tone,
      .range = suppression.chroma * (video_white - setup_level(p)) / video_white,
      .false_colour = {.highlight_threshold = highlight,
                       .highlight_quarters = 4,
                       .line_edges = true,
                       .upright_edges = true}};
  for (int n = 0; n < 4; ++n) {
    chroma.quadrants[n] = {p.get("RYGAIN#", n) / 128.0, p.get("BYGAIN#", n) / 128.0,
                           p.get_signed("RYHUE#", n) / 128.0, p.get_signed("BYHUE#", n) / 128.0};
  }
  return chroma;
}

}  // namespace

PicturePath::PicturePath(const Sources& sources, const FrameSchedule& schedule, Time start)
    : sources_(sources),
      latched_(sources.parameters),
      camera_(schedule, sources.sensor, start, sources.world, *this, sources.output) {}

imaging::ColourSettings PicturePath::settings_for_field() {
  latched_.copy_values(sources_.parameters);
  for (const int n : {0, 1}) {
    // Less than a code's difference is noise, and following it would make black flicker.
    const double measured = camera_.detector().statistics().black[n];
    if (std::abs(measured - black_[n]) > 0.9) black_[n] = rounded(measured);
  }
  // The shared converter has its standard level at 400 mV, and SHOUT at 800 mV.
  const double gain = agc_gain(latched_.get("AGCCONT")) / 2;
  const double share = sources_.specimen.well_share(latched_);
  const double full_millivolts = sources_.sensor.physics.packet_capacity() *
                                 imaging::CcdPhysics::microvolts_per_electron / 1000.0;
  saturation_ = share < 1 ? rounded(share * full_millivolts * gain * standard_level / 800)
                          : imaging::signal_levels;
  return {.front_end = {gain, black_},
          .detector = {.darkest = standard_level / 64, .brightest = highlight},
          .luma = luma_of(latched_, sources_.suppression),
          .chroma = chroma_of(latched_, sources_.suppression),
          .separate_chroma = true};
}

void PicturePath::edit_signal(int /*row*/, imaging::SignalLine& line) {
  if (saturation_ >= imaging::signal_levels) return;
  std::ranges::for_each_n(line.data(), line.width(), [this](std::int16_t& level) {
    level = std::min(level, static_cast<std::int16_t>(saturation_));
  });
}

void PicturePath::edit_video(int row, imaging::AnalogueFrame& frame) {
  if (latched_.is("PGON")) draw_pattern(latched_, setup_level(latched_), row, frame);
}

/// Y and C have a converter each, and meet in the video driver.
void PicturePath::complete(const imaging::AnalogueFrame& /*frame*/, imaging::Picture& picture) {
  if (!sources_.output.wants(imaging::composite_form)) return;
  constexpr int unit = 256;
  const std::int64_t luma = rounded(unit * sources_.specimen.luma_scale(latched_));
  const std::int64_t chroma = rounded(unit * sources_.specimen.chroma_scale(latched_));
  std::ranges::transform(
      picture.composite, picture.chroma, picture.composite.begin(), [=](int y, int c) {
        return static_cast<std::int16_t>(
            std::clamp<std::int64_t>((y * luma + c * chroma) / unit, -32768, 32767));
      });
  picture.chroma.clear();
}

}  // namespace camsim::mcb100
