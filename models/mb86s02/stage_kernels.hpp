// The sensor's hottest loops. `count` is at least 64, and is rounded up to a multiple of 32, for
// which lines have a margin. Each returns whether it has done its work, and only `mix` can decline.
#pragma once

#include <array>

#include "models/imaging/kernels/simd.hpp"
#include "models/mb86s02/stages.hpp"
#include "models/mb86s02/statistics.hpp"

namespace camsim::mb86s02 {

/// code = pedestal + (electrons - black) * gain / 65536
struct Converter {
  int black, gain, pedestal;
};

struct LevelCurve {
  int black, knee, low_gain, high_gain;  ///< The gains are in 1/4096.
};

/// For red, green and blue.
using Weights = std::array<int, 3>;

struct Encoding {
  Weights luma;  ///< In 1/512.
  int luma_offset;
  int u_gain, v_gain;  ///< In 1/256.
};

/// The Y of YUV, against which the white balance measures too.
inline constexpr Weights full_luma{153, 301, 58};

/// The largest B-Y and R-Y of a whitish pixel.
struct WhiteLimits {
  int blue, red;
};

struct ChromaSums {
  Statistics::Chroma whitish, all;
};

namespace kernels {

/// This one keeps within `count`.
bool convert(const int* electrons, Converter how, int count, Byte* codes);

bool adjust_levels(const Byte* in, LevelCurve even, LevelCurve odd, int count, Byte* out);
/// The weights are in 1/64. It declines a matrix whose sums do not fit 16 bits.
bool mix(const ColourLine& in, const std::array<Weights, 3>& matrix, int count, ColourLine& out);
bool sharpen(const Byte* green_above, const ColourLine& line, const Byte* green_below,
             const Weights& gains, int count, ColourLine& out);
bool look_up(const GammaTable& table, int count, ColourLine& line);
bool encode(const ColourLine& rgb, const Encoding& how, int count, ColourLine& out);

/// These two read whole vectors, but count only `count` pixels, which may be few.
bool sum(const Byte* values, int count, int& total);
bool sum_chroma(const ColourLine& rgb, int first, int count, WhiteLimits limits, ChromaSums& sums);

}  // namespace kernels

namespace avx2 = kernels;  // Their name in 0.2.0.

}  // namespace camsim::mb86s02
