#include "models/imaging/chroma_path.hpp"

#include <algorithm>
#include <cmath>

#include "models/imaging/kernels.hpp"
#include "models/imaging/sensing.hpp"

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
  const auto fixed = [&](double gain) {
    return word(
        static_cast<int>(std::lround(std::clamp(gain * settings.range, -31.0, 31.0) * 1024)));
  };
  std::ranges::transform(settings.quadrants, mixes_.begin(), [&](const Quadrant& q) {
    const double red = q.red_gain / 0.877;
    const double blue = q.blue_gain / 0.493;
    return Mix{fixed(red), fixed(red * q.blue_hue), fixed(blue * q.red_hue), fixed(blue)};
  });
}

void ChromaPath::filter(const SignalLine& in, bool cr_line, ChromaLine& out) {
  const std::int16_t* from = in.data();
  std::int16_t* s1 = first_.data();
  std::int16_t* s2 = second_.data();
  const Word first_clip = word(settings_.clip[cr_line ? 0 : 1][0]);
  const Word second_clip = word(settings_.clip[cr_line ? 0 : 1][1]);
  for_each_pixel_overlapping(first_.width(), [=](int x) {
    const Word first = from[2 * x];
    const Word second = from[2 * x + 1];
    s1[x] = first < first_clip ? first : first_clip;
    s2[x] = second < second_clip ? second : second_clip;
  });
  extend_by_two(first_);
  extend_by_two(second_);

  // Both filters centre on the middle of the pair, or an edge in brightness would look coloured.
  std::int16_t* sum = out.sum.data();
  std::int16_t* difference = out.difference.data();
  const int sign = cr_line ? 1 : -1;
  for_each_pixel_overlapping(first_.width(), [=](int x) {
    const int first = s1[x - 1] + 4 * s1[x] + 3 * s1[x + 1];
    const int second = 3 * s2[x - 1] + 4 * s2[x] + s2[x + 1];
    sum[x] = static_cast<std::int16_t>(scale_down(first + second, 3));
    difference[x] = static_cast<std::int16_t>(scale_down((second - first) * sign, 3));
  });
}

void ChromaPath::separate(bool cr_line, const ChromaLine& above, const ChromaLine& line,
                          const ChromaLine& below, PrimaryLine& out) const {
  // A line has one of the two differences, and takes the other from its neighbours.
  const std::int16_t* cr_a = (cr_line ? line : above).difference.data();
  const std::int16_t* cr_b = (cr_line ? line : below).difference.data();
  const std::int16_t* cb_a = (cr_line ? above : line).difference.data();
  const std::int16_t* cb_b = (cr_line ? below : line).difference.data();
  const std::int16_t* up = above.sum.data();
  const std::int16_t* mid = line.sum.data();
  const std::int16_t* down = below.sum.data();
  std::int16_t* y = out.y.data();
  std::int16_t* red = out.red.data();
  std::int16_t* green = out.green.data();
  std::int16_t* blue = out.blue.data();
  const Word red_y = word(settings_.red_y), red_c = word(settings_.red_c);
  const Word blue_y = word(settings_.blue_y), blue_c = word(settings_.blue_c);
  for_each_pixel_overlapping(out.y.width(), [=](int x) {
    // All in halves.
    const Word luma = word(word(up[x] + 2 * mid[x] + down[x]) >> 1);
    const Word cr = word(cr_a[x] + cr_b[x]);
    const Word cb = word(cb_a[x] + cb_b[x]);
    y[x] = word(luma >> 1);
    red[x] = word(cr + scale_down(luma * red_y + cb * red_c, 8));
    green[x] = word(word(luma - cr - cb) >> 1);
    blue[x] = word(cb + scale_down(luma * blue_y + cr * blue_c, 8));
  });
}

void ChromaPath::finish(const PrimaryLine& in, std::int16_t* blue, std::int16_t* red) {
  // With ideal filters a white of Y has primaries of 5/14 Y, which `separate` gives doubled.
  constexpr double to_standard = 14.0 / 5 / 2;
  const int width = in.y.width();
  const SignalLine* sources[] = {&in.red, &in.green, &in.blue};
  std::int16_t* const toned[] = {toned_.red.data(), toned_.green.data(), toned_.blue.data()};
  for (int c = 0; c < 3; ++c) {
    const double gain = std::min(settings_.white_balance[c] * to_standard * 1024, 32767.0);
    look_up_scaled(sources[c]->data(), static_cast<int>(std::lround(gain)), table_, width,
                   toned[c]);
  }

  const std::int16_t* r = toned[0];
  const std::int16_t* g = toned[1];
  const std::int16_t* b = toned[2];
  const auto mix_pixel = [=](int x, const Mix& mix) {
    const Word reddish = word(r[x] - g[x]);
    const Word bluish = word(b[x] - g[x]);
    red[x] = word(scale_down(reddish * mix.red_from_red + bluish * mix.red_from_blue, 10));
    blue[x] = word(scale_down(reddish * mix.blue_from_red + bluish * mix.blue_from_blue, 10));
  };
  if (std::ranges::count(mixes_, mixes_[0]) == 4) {
    for_each_pixel_overlapping(width, [=, mix = mixes_[0]](int x) { mix_pixel(x, mix); });
    return;
  }
  for (int x = 0; x < width; ++x)
    mix_pixel(x, mixes_[r[x] >= g[x] ? (b[x] >= g[x] ? 0 : 1) : (b[x] < g[x] ? 2 : 3)]);
}

void ChromaPath::suppress(const ChromaLine& above, const ChromaLine& line, const ChromaLine& below,
                          std::int16_t* blue, std::int16_t* red) const {
  constexpr int hard_edge = standard_level / 3;
  constexpr int no_edge = INT16_MAX;
  const FalseColour f = settings_.false_colour;
  if (!f.any()) return;
  const std::int16_t* up = above.sum.data();
  const std::int16_t* mid = line.sum.data();
  const std::int16_t* down = below.sum.data();
  const Word in_line = f.line_edges ? hard_edge : no_edge;
  const Word in_neighbours = f.neighbour_edges ? 2 * hard_edge : no_edge;
  const Word upright = f.upright_edges ? hard_edge : no_edge;
  const Word highlight = word(std::min<int>(f.highlight_threshold, no_edge));
  const Word steep = word(std::min<int>(f.step_threshold, no_edge));
  std::array<Word, widest_noise_row / 2> quarters_kept;
  Word* kept = quarters_kept.data();
  for_each_pixel_overlapping(line.sum.width(), [=](int x) {
    const auto size = [](Word value) { return value < 0 ? word(-value) : value; };
    const Word step = size(word(2 * mid[x] - up[x] - down[x]));
    const auto lose = [](bool when, int quarters) { return when ? word(quarters) : Word{0}; };
    const Word left = word(
        4 - lose(mid[x] > highlight, f.highlight_quarters) - lose(step > steep, f.step_quarters) -
        lose(step > upright, 4) - lose(size(word(mid[x + 1] - mid[x - 1])) > in_line, 4) -
        lose(size(word(up[x + 1] + down[x + 1] - up[x - 1] - down[x - 1])) > in_neighbours, 4));
    kept[x] = left < 0 ? Word{0} : left;
  });
  for_each_pixel(line.sum.width(), [=](int x) {
    blue[x] = word(word(limit_word(blue[x], 8000) * kept[x] + 2) >> 2);
    red[x] = word(word(limit_word(red[x], 8000) * kept[x] + 2) >> 2);
  });
}

}  // namespace camsim::imaging
