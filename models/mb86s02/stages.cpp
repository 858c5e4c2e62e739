#include "models/mb86s02/stages.hpp"

#include <array>
#include <cmath>

#include "models/imaging/kernels.hpp"
#include "models/imaging/simd.hpp"
#include "models/mb86s02/geometry.hpp"
#include "models/mb86s02/stage_kernels.hpp"

namespace camsim::mb86s02 {

using namespace imaging;

namespace {

LevelCurve level_curve(const Registers& registers, int colour, int balance) {
  // The registers are in the order green, blue, red.
  const auto get = [&](Registers::Name first) { return registers.get(first, colour); };
  const auto gain = [&](Registers::Name first) {
    return scale_down((128 + get(first)) * (128 + balance), 2);
  };
  return {get("L_I1G"), get("L_I2G"), gain("L_G1G"), gain("L_G2G")};
}

/// `even` in even columns and `odd` in odd ones, without a branch.
constexpr int alternate(int x, int even, int odd) { return even ^ ((even ^ odd) & -(x & 1)); }

/// FFh in odd columns. Worked out from the column's number, it would widen a loop to 32 bits.
constexpr auto odd_columns = [] {
  std::array<Byte, array_width + ByteLine::margin + 1> mask{};
  for (std::size_t x = 1; x < mask.size(); x += 2) mask[x] = 0xFF;
  return mask;
}();

/// A stage runs on into the line's margin, since a last part of a vector costs as much as the rest.
template <typename AnyLine>
int whole_vectors(const AnyLine& line) {
  return (line.width() + ByteLine::margin - 1) / ByteLine::margin * ByteLine::margin;
}

void mix(const ColourLine& in, const ChannelMix& how, Byte* out) {
  mix_channels({in[0], in[1], in[2]}, how, whole_vectors(in), out);
}

constexpr Byte mean_of_two(Byte a, Byte b) { return static_cast<Byte>((a + b + 1) >> 1); }

/// Rounded once, though every step is a byte: it takes back what rounding each pair has added.
constexpr Byte mean_of_four(Byte a, Byte b, Byte c, Byte d) {
  const Byte first = mean_of_two(a, b), second = mean_of_two(c, d);
  const auto excess = static_cast<Byte>(((a ^ b) | (c ^ d)) & (first ^ second) & 1);
  return static_cast<Byte>(mean_of_two(first, second) - excess);
}

/// value + edge * gain / 2^17, rounded. Every step fits 16 bits, of which a vector holds twice as
/// many.
constexpr Byte sharpen(Byte value, std::int16_t edge, std::int16_t gain) {
  const auto twice = static_cast<std::int16_t>((edge * gain) >> 16);
  const auto sum = static_cast<std::int16_t>(value + (static_cast<std::int16_t>(twice + 1) >> 1));
  const std::int16_t positive = sum < 0 ? std::int16_t{0} : sum;
  return static_cast<Byte>(positive > 255 ? std::int16_t{255} : positive);
}

}  // namespace

void median_filter(const ByteLine& in, ByteLine& out) {
  for_each_pixel(whole_vectors(in), [from = in.data(), to = out.data()](int x) {
    const Byte left = from[x - 2], right = from[x + 2];
    to[x] = limit_byte(from[x], left < right ? left : right, left < right ? right : left);
  });
}

void adjust_levels(const Registers& registers, WhiteBalance balance, bool red_row,
                   const ByteLine& in, ByteLine& out) {
  const LevelCurve green = level_curve(registers, 0, 0);
  const LevelCurve even = red_row ? level_curve(registers, 2, balance.red) : green;
  const LevelCurve odd = red_row ? green : level_curve(registers, 1, balance.blue);
  if (CAMSIM_DONE_BY_AVX2(avx2::adjust_levels(in.data(), even, odd, in.width(), out.data())))
    return;
  for_each_pixel(whole_vectors(in), [=, from = in.data(), to = out.data()](int x) {
    const int knee = alternate(x, even.knee, odd.knee);
    const int low = (least(from[x], knee) - alternate(x, even.black, odd.black)) *
                    alternate(x, even.low_gain, odd.low_gain);
    const int high = most(from[x] - knee, 0) * alternate(x, even.high_gain, odd.high_gain);
    to[x] = to_byte(scale_down(low + high, 12));
  });
}

void demosaic(bool red_row, const ByteLine& above, const ByteLine& line, const ByteLine& below,
              ColourLine& out) {
  // "Near" is the colour, red or blue, that this row has itself.
  for_each_pixel(
      whole_vectors(line), [up = above.data(), mid = line.data(), down = below.data(),
                            green = out[1], near = out[red_row ? 0 : 2], far = out[red_row ? 2 : 0],
                            greens = &odd_columns[red_row ? 0 : 1]](int x) {
        const auto choose = [is_green = greens[x]](Byte elsewhere, Byte on_green) {
          return static_cast<Byte>(elsewhere ^ ((elsewhere ^ on_green) & is_green));
        };
        const Byte left = mid[x - 1], right = mid[x + 1];
        const Byte own = mid[x], top = up[x], bottom = down[x];
        const Byte corners = mean_of_four(up[x - 1], up[x + 1], down[x - 1], down[x + 1]);
        near[x] = choose(own, mean_of_two(left, right));
        green[x] = choose(mean_of_four(left, right, top, bottom), own);
        far[x] = choose(corners, mean_of_two(top, bottom));
      });
}

void correct_colour(const Registers& r, const ColourLine& in, ColourLine& out) {
  const auto c = [&](Registers::Name name) { return r.get_signed(name); };
  const std::array<Weights, 3> matrix{{{64 + c("C_RR"), c("C_RG"), c("C_RB")},
                                       {c("C_GR"), 64 + c("C_GG"), c("C_GB")},
                                       {c("C_BR"), c("C_BG"), 64 + c("C_BB")}}};
  const bool done = CAMSIM_DONE_BY_AVX2(avx2::mix(in, matrix, in.width(), out));
  for (int channel = 0; channel < 3; ++channel) {
    if (!done) mix(in, {matrix[channel], 1, 0, 6}, out[channel]);
    out[channel][in.width()] = 0;  // The aperture stage finds black past the end.
  }
}

void correct_aperture(const Registers& registers, const ColourLine& above, const ColourLine& line,
                      const ColourLine& below, ColourLine& out) {
  const Weights gains{registers.get("A_KR"), registers.get("A_KG"), registers.get("A_KB")};
  if (CAMSIM_DONE_BY_AVX2(avx2::sharpen(above[1], line, below[1], gains, line.width(), out)))
    return;
  const auto gain = [&](int channel) { return static_cast<std::int16_t>(gains[channel] << 4); };
  for_each_pixel(whole_vectors(line),
                 [up = above[1], down = below[1], red = line[0], green = line[1], blue = line[2],
                  to_red = out[0], to_green = out[1], to_blue = out[2], red_gain = gain(0),
                  green_gain = gain(1), blue_gain = gain(2)](int x) {
                   const auto edge = static_cast<std::int16_t>(
                       32 * (4 * green[x] - green[x - 1] - green[x + 1] - up[x] - down[x]));
                   to_red[x] = sharpen(red[x], edge, red_gain);
                   to_green[x] = sharpen(green[x], edge, green_gain);
                   to_blue[x] = sharpen(blue[x], edge, blue_gain);
                 });
}

GammaTable gamma_table(const Registers& registers) {
  const double exponent = registers.is("G_C2") ? 1 : 0.45;
  const auto middle = [&](int x) {
    return 255 * std::pow(x / 255.0, exponent) * (1 + registers.get("G_G2") / 128.0) -
           registers.get("G_OFF2");
  };
  const int high_start = registers.get("G_I3");
  GammaTable table;
  for (int x = 0; x < 256; ++x) {
    const double level =
        x < registers.get("G_I2") ? x * registers.get("G_G1") / 4.0
        : x <= high_start         ? middle(x)
                          : middle(high_start) + (x - high_start) * registers.get("G_G3") / 128.0;
    table[x] = to_byte(static_cast<int>(std::lround(level)));
  }
  return table;
}

void apply_gamma(const GammaTable& table, ColourLine& line) {
  if (CAMSIM_DONE_BY_AVX2(avx2::look_up(table, line.width(), line))) return;
  for (int channel = 0; channel < 3; ++channel)
    look_up_in_place(table, whole_vectors(line), line[channel]);
}

void encode_colour(const Registers& registers, const ColourLine& rgb, ColourLine& out) {
  const Encoding how = registers.is("MD2.YUV")
                           ? Encoding{full_luma, 0, registers.get("Y_GU"), registers.get("Y_GV")}
                           : Encoding{{131, 257, 50}, 16, 127, 160};
  if (CAMSIM_DONE_BY_AVX2(avx2::encode(rgb, how, rgb.width(), out))) return;
  mix(rgb, {how.luma, 1, how.luma_offset, 9}, out[0]);
  mix(rgb, {{-153, -301, 454}, how.u_gain, 128, 17}, out[1]);
  mix(rgb, {{359, -301, -58}, how.v_gain, 128, 17}, out[2]);
}

}  // namespace camsim::mb86s02
