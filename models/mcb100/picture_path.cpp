#include "models/mcb100/picture_path.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/imaging/processing/processing_kernels.hpp"
#include "models/mcb100/pattern.hpp"
#include "models/mcb100/video_driver.hpp"

namespace camsim::mcb100 {
namespace {

using imaging::standard_level;
using imaging::video_white;

constexpr double volts_per_electron = imaging::CcdPhysics::microvolts_per_electron / 1e6;
constexpr double shout_range = 2;  // Volts; section 11-6.

int rounded(double value) { return static_cast<int>(std::lround(value)); }

int setup_level(const Parameters& p) { return rounded(p.get("SETUP") * 0.085 / 15 * video_white); }

imaging::LumaSettings luma_of(const Parameters& p, const Suppression& suppression,
                              const PictureFigures& figures) {
  imaging::LumaSettings luma{.aperture = figures.aperture,
                             .levels = {.curve = figures.tone,
                                        .black = setup_level(p),
                                        .range = video_white - setup_level(p),
                                        .white_clip = figures.white_clip},
                             .delay = p.get("YDLY") / 2 - 4};
  luma.aperture.gain = rounded(figures.aperture.gain * suppression.aperture);
  luma.levels.curve.gain = 1.0 * p.get("YGAIN") / 0x86;
  return luma;
}

/// YDLY counts half pixels, and the shared path only whole ones.
void delay_by_half_a_pixel(std::int16_t* line, int width) {
  for (int x = width - 1; x > 0; --x)
    line[x] = static_cast<std::int16_t>((line[x] + line[x - 1] + 1) / 2);
}

imaging::ChromaSettings chroma_of(const Parameters& p, const Suppression& suppression,
                                  const PictureFigures& figures) {
  imaging::ChromaSettings chroma{
      .red_y = p.get("RMATY"),
      .red_c = p.get_signed("RMATC"),
      .blue_y = p.get("BMATY"),
      .blue_c = p.get_signed("BMATC"),
      .white_balance = {p.get("WBR") / 50.0, p.get("WBG") / 50.0, p.get("WBB") / 25.0},
      .curve = figures.tone,
      .range = suppression.chroma * (video_white - setup_level(p)) / video_white,
      .false_colour = {.highlight_threshold = figures.highlight,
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
  fullest_packet_ = rounded(share * sources_.sensor.physics.packet_capacity());
  shout_limit_ = std::min(fullest_packet_, rounded(shout_range / (2 * gain) / volts_per_electron));
  return {.front_end = {gain, black_},
          .detector = {.darkest = standard_level / 64, .brightest = sources_.figures.highlight},
          .luma = luma_of(latched_, sources_.suppression, sources_.figures),
          .chroma = chroma_of(latched_, sources_.suppression, sources_.figures),
          .separate_chroma = true,
          .drain_share = sources_.specimen.drain_share(latched_),
          .skips_unseen_lines = true,
          .meters_skipped_lines = true};
}

void PicturePath::meter_ccd(std::span<const int> line) {
  const auto optical_black = line.last(ccd.black_right);
  const int sum = std::reduce(optical_black.begin(), optical_black.end());
  const int black =
      (sum + (sum < 0 ? -1 : 1) * (ccd.black_right / 2)) / ccd.black_right;  // Rounded.
  const int* pixels = &line[ccd.black_left];
  const auto sum_up_to = [&](int limit) {
    return imaging::sum_above_black(pixels, black, limit, ccd.width);
  };
  const int ccdout = sum_up_to(fullest_packet_);
  ccdout_sum_ += ccdout;
  shout_sum_ += shout_limit_ == fullest_packet_ ? ccdout : sum_up_to(shout_limit_);
  ++lines_metered_;
}

void PicturePath::end_field() {
  const double scale =
      volts_per_electron / ccd.width / std::max(std::exchange(lines_metered_, 0), 1);
  const double gain = agc_gain(latched_.get("AGCCONT"));
  levels_ = {std::max(std::exchange(ccdout_sum_, 0) * scale, 0.0),
             std::clamp(std::exchange(shout_sum_, 0) * scale * gain, 0.0, shout_range)};
}

void PicturePath::edit_signal(int /*row*/, imaging::SignalLine& line) {
  if (saturation_ >= imaging::signal_levels) return;
  std::ranges::for_each_n(line.data(), line.width(), [this](std::int16_t& level) {
    level = std::min(level, static_cast<std::int16_t>(saturation_));
  });
}

void PicturePath::edit_video(int row, imaging::AnalogueFrame& frame) {
  if (latched_.get("YDLY") % 2 != 0) delay_by_half_a_pixel(frame.y[row], frame.y.width);
  if (latched_.is("PGON")) draw_pattern(latched_, setup_level(latched_), row, frame);
}

void PicturePath::complete(const imaging::AnalogueFrame& /*frame*/, imaging::Picture& picture) {
  if (sources_.output.wants(imaging::composite_form))
    drive_video(sources_.specimen, latched_, picture);
}

}  // namespace camsim::mcb100
