// The sensor's hottest loops. One that returns a bool says whether it has done its work, and only
// `mix` can decline. For those, `count` is at least 64, and is rounded up to a multiple of 32, for
// which lines have a margin. The others take any `count`, and write no more pixels than that.
#pragma once

#include <array>

#include "models/imaging/kernels/kernels.hpp"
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

/// Turns electrons into the ADC's codes. It writes no more than `count` of them.
bool convert(const int* electrons, Converter how, int count, Byte* codes);

/// Applies one curve to the even columns, and another to the odd ones.
bool adjust_levels(const Byte* in, LevelCurve even, LevelCurve odd, int count, Byte* out);
/// Applies a colour matrix whose weights are in 1/64. It declines if a sum might not fit 16 bits.
bool mix(const ColourLine& in, const std::array<Weights, 3>& matrix, int count, ColourLine& out);
/// Adds to each colour its gain, in 1/64, times green's excess over the mean of its four
/// neighbours.
bool sharpen(const Byte* green_above, const ColourLine& line, const Byte* green_below,
             const Weights& gains, int count, ColourLine& out);
/// Replaces each value of the three colours by its entry of `table`.
bool look_up(const GammaTable& table, int count, ColourLine& line);
/// Turns red, green and blue into luma and two colour differences in offset binary.
bool encode(const ColourLine& rgb, const Encoding& how, int count, ColourLine& out);

/// Sets `total` to the sum of exactly `count` values, however few. It reads whole vectors.
bool sum(const Byte* values, int count, int& total);
/// Sets `sums` to those of B-Y and R-Y over exactly `count` pixels from `first`, however few.
bool sum_chroma(const ColourLine& rgb, int first, int count, WhiteLimits limits, ChromaSums& sums);

/// The median of each pixel and the two of its colour beside it. Reads two pixels past each end.
void median_filter(const Byte* in, int count, Byte* out);

/// Bilinear interpolation of a Bayer row, whose even columns are red if `red_row`, or else green.
/// Reads one pixel past each end.
void demosaic(bool red_row, const Byte* above, const Byte* line, const Byte* below, int count,
              ColourLine& out);

/// Where the two limits cross, every code becomes `highest`.
struct CodeLimits {
  Byte lowest, highest;
};

/// Copies `count` codes, within `limits`.
void limit_codes(const Byte* in, CodeLimits limits, int count, Byte* out);

/// Writes `count` codes within `limits`, each the rounded mean of two neighbours.
void average_2x1(const Byte* in, CodeLimits limits, int count, Byte* out);

/// Writes `count` codes within `limits`, each the rounded mean of two neighbours in both rows.
void average_2x2(const Byte* first, const Byte* second, CodeLimits limits, int count, Byte* out);

/// Writes `count` codes within `limits`, each the rounded mean of four neighbours in both rows.
void average_4x2(const Byte* first, const Byte* second, CodeLimits limits, int count, Byte* out);

}  // namespace kernels

namespace avx2 = kernels;  // Their name in 0.2.0.

}  // namespace camsim::mb86s02
