#include "models/imaging/processing/chroma_path.hpp"

#include <algorithm>
#include <cmath>

#include "models/imaging/processing/processing_kernels.hpp"

namespace camsim::imaging {

void ChromaPath::configure(const ChromaSettings& settings) {
  if (table_.empty() || settings.curve != settings_.curve) {
    table_.resize(signal_levels);
    for (int n = 0; n < signal_levels; ++n) {
      table_[n] = static_cast<std::int16_t>(
          std::lround(standard_level * settings.curve(1.0 * n / standard_level)));
    }
  }
  settings_ = settings;
  std::ranges::transform(settings.white_balance, gains_.begin(), [](double gain) {
    // With ideal filters a white of Y has primaries of 5/14 Y, which `separate` gives doubled.
    constexpr double to_standard = 14.0 / 5 / 2;
    return static_cast<int>(std::lround(std::min(gain * to_standard * 1024, 32767.0)));
  });
  const auto fixed = [&](double gain) {
    return word(
        static_cast<int>(std::lround(std::clamp(gain * settings.range, -31.0, 31.0) * 1024)));
  };
  std::ranges::transform(settings.quadrants, matrices_.begin(), [&](const Quadrant& q) {
    const double red = q.red_gain / 0.877;
    const double blue = q.blue_gain / 0.493;
    return DifferenceMatrix{{fixed(red), fixed(red * q.blue_hue)},
                            {fixed(blue * q.red_hue), fixed(blue)}};
  });
}

void ChromaPath::filter(const SignalLine& in, bool cr_line, ChromaLine& out) {
  split_pairs(in, settings_.clip[cr_line ? 0 : 1], first_, second_);
  extend_by_two(first_);
  extend_by_two(second_);
  filter_pairs(first_, second_, cr_line ? 1 : -1, out);
}

void ChromaPath::separate(bool cr_line, const ChromaLine& above, const ChromaLine& line,
                          const ChromaLine& below, PrimaryLine& out) const {
  separate_primaries(cr_line, above, line, below, settings_, out);
}

void ChromaPath::finish(const PrimaryLine& in, std::int16_t* blue, std::int16_t* red) {
  const int width = in.y.width();
  const SignalLine* sources[] = {&in.red, &in.green, &in.blue};
  std::int16_t* const toned[] = {toned_.red.data(), toned_.green.data(), toned_.blue.data()};
  for (int c = 0; c < 3; ++c)
    look_up_scaled(sources[c]->data(), gains_[c], table_, width, toned[c]);
  mix_differences(toned_, matrices_, width, blue, red);
}

void ChromaPath::suppress(const ChromaLine& above, const ChromaLine& line, const ChromaLine& below,
                          std::int16_t* blue, std::int16_t* red) const {
  if (!settings_.false_colour.any()) return;
  find_false_colour(above.sum, line.sum, below.sum, settings_.false_colour, quarters_kept_);
  keep_quarters(quarters_kept_.data(), line.sum.width(), blue);
  keep_quarters(quarters_kept_.data(), line.sum.width(), red);
}

}  // namespace camsim::imaging
