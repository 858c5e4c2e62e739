#include "models/imaging/processing/chroma_path.hpp"

#include <algorithm>
#include <cmath>

#include "models/imaging/kernels/kernels.hpp"

namespace camsim::imaging {
namespace {

/// (4 middle + 3 inner + outer) / 8, rounded. No step passes 16 bits while S1 and S2 stay within
/// `signal_levels` of zero.
constexpr Word chroma_low_pass(Word middle, Word inner, Word outer) {
  return word(word(middle + inner + (word(outer - inner) >> 2) + 1) >> 1);
}

}  // namespace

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
  const Word sign = cr_line ? 1 : -1;
  for_each_pixel_overlapping(first_.width(), [=](int x) {
    sum[x] = chroma_low_pass(word(s2[x] + s1[x]), word(s2[x - 1] + s1[x + 1]),
                             word(s2[x + 1] + s1[x - 1]));
    difference[x] =
        chroma_low_pass(word(sign * (s2[x] - s1[x])), word(sign * (s2[x - 1] - s1[x + 1])),
                        word(sign * (s2[x + 1] - s1[x - 1])));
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
    red[x] = word(cr + scaled_sum<8>(luma, red_y, cb, red_c));
    green[x] = word(word(luma - cr - cb) >> 1);
    blue[x] = word(cb + scaled_sum<8>(luma, blue_y, cr, blue_c));
  });
}

void ChromaPath::finish(const PrimaryLine& in, std::int16_t* blue, std::int16_t* red) {
  const int width = in.y.width();
  const SignalLine* sources[] = {&in.red, &in.green, &in.blue};
  std::int16_t* const toned[] = {toned_.red.data(), toned_.green.data(), toned_.blue.data()};
  for (int c = 0; c < 3; ++c)
    look_up_scaled(sources[c]->data(), gains_[c], table_, width, toned[c]);

  const std::int16_t* r = toned[0];
  const std::int16_t* g = toned[1];
  const std::int16_t* b = toned[2];
  const auto mix_pixel = [=](int x, const Mix& mix) {
    const Word reddish = word(r[x] - g[x]);
    const Word bluish = word(b[x] - g[x]);
    red[x] = scaled_sum<10>(reddish, mix.red_from_red, bluish, mix.red_from_blue);
    blue[x] = scaled_sum<10>(reddish, mix.blue_from_red, bluish, mix.blue_from_blue);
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
  const Word highlight_quarters = word(f.highlight_quarters), step_quarters = word(f.step_quarters);
  Word* kept = quarters_kept_.data();
  for_each_pixel_overlapping(line.sum.width(), [=](int x) {
    const Word step = word_magnitude(word(2 * mid[x] - up[x] - down[x]));
    const Word edge = word_magnitude(word(mid[x + 1] - mid[x - 1]));
    const Word edges_around =
        word_magnitude(word(up[x + 1] + down[x + 1] - up[x - 1] - down[x - 1]));
    Word left = 4;
    const auto lose = [&](bool when, Word quarters) { left = when ? word(left - quarters) : left; };
    lose(mid[x] > highlight, highlight_quarters);
    lose(step > steep, step_quarters);
    lose(step > upright, 4);
    lose(edge > in_line, 4);
    lose(edges_around > in_neighbours, 4);
    kept[x] = left < 0 ? Word{0} : left;
  });
  for_each_pixel(line.sum.width(), [=](int x) {
    blue[x] = word(word(limit_word(blue[x], 8000) * kept[x] + 2) >> 2);
    red[x] = word(word(limit_word(red[x], 8000) * kept[x] + 2) >> 2);
  });
}

}  // namespace camsim::imaging
