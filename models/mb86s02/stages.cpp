#include "models/mb86s02/stages.hpp"

#include <array>
#include <cmath>

#include "models/imaging/kernels/kernels.hpp"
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

/// A stage runs on into the line's margin, since a last part of a vector costs as much as the rest.
template <typename AnyLine>
int whole_vectors(const AnyLine& line) {
  return (line.width() + ByteLine::margin - 1) / ByteLine::margin * ByteLine::margin;
}

}  // namespace

void median_filter(const ByteLine& in, ByteLine& out) {
  kernels::median_filter(in.data(), whole_vectors(in), out.data());
}

void adjust_levels(const Registers& registers, WhiteBalance balance, bool red_row,
                   const ByteLine& in, ByteLine& out) {
  const LevelCurve green = level_curve(registers, 0, 0);
  const LevelCurve even = red_row ? level_curve(registers, 2, balance.red) : green;
  const LevelCurve odd = red_row ? green : level_curve(registers, 1, balance.blue);
  kernels::adjust_levels(in.data(), even, odd, in.width(), out.data());
}

void demosaic(bool red_row, const ByteLine& above, const ByteLine& line, const ByteLine& below,
              ColourLine& out) {
  kernels::demosaic(red_row, above.data(), line.data(), below.data(), whole_vectors(line), out);
}

void correct_colour(const Registers& r, const ColourLine& in, ColourLine& out) {
  const auto c = [&](Registers::Name name) { return r.get_signed(name); };
  const std::array<Weights, 3> matrix{{{64 + c("C_RR"), c("C_RG"), c("C_RB")},
                                       {c("C_GR"), 64 + c("C_GG"), c("C_GB")},
                                       {c("C_BR"), c("C_BG"), 64 + c("C_BB")}}};
  const bool done = kernels::mix(in, matrix, in.width(), out);
  for (int channel = 0; channel < 3; ++channel) {
    if (!done)
      mix_channels({in[0], in[1], in[2]}, {matrix[channel], 1, 0, 6}, whole_vectors(in),
                   out[channel]);
    out[channel][in.width()] = 0;  // The aperture stage finds black past the end.
  }
}

void correct_aperture(const Registers& registers, const ColourLine& above, const ColourLine& line,
                      const ColourLine& below, ColourLine& out) {
  const Weights gains{registers.get("A_KR"), registers.get("A_KG"), registers.get("A_KB")};
  kernels::sharpen(above[1], line, below[1], gains, line.width(), out);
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
  kernels::look_up(table, line.width(), line);
}

void encode_colour(const Registers& registers, const ColourLine& rgb, ColourLine& out) {
  const Encoding how = registers.is("MD2.YUV")
                           ? Encoding{full_luma, 0, registers.get("Y_GU"), registers.get("Y_GV")}
                           : Encoding{{131, 257, 50}, 16, 127, 160};
  kernels::encode(rgb, how, rgb.width(), out);
}

}  // namespace camsim::mb86s02
