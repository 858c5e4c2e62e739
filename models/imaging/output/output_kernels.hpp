// The hot loops from an AnalogueFrame's levels to digital codes, and to the samples on a cable.
// kernels.hpp has the rules that all kernels follow.
#pragma once

#include <array>
#include <cstdint>

#include "models/imaging/kernels/kernels.hpp"

namespace camsim::imaging {

/// out = offset + (in - zero) * gain / 2^16, rounded, and limited to the codes from 1 to 254 that
/// BT.601 allows for video. The gain and in - zero fit 16 bits.
void quantise_levels(const Word* in, int zero, int gain, int offset, int count, std::uint8_t* out);

/// Y = 16 + (y - black) * luma / 2^14; Cb and Cr = 128 + level * gain / 2^14.
struct Bt656Scale {
  int black;
  int luma, blue, red;  ///< The gains.
};

/// Writes the four bytes Cb, Y, Cr and Y of BT.656 for each of `pairs` pairs of pixels. The codes
/// are rounded, and limited to those from 1 to 254.
void pack_bt656(const Word* y, const Word* blue, const Word* red, Bt656Scale scale, int pairs,
                std::uint8_t* out);

/// Turns each of `count` levels into 1 or 2 `copies` of the sample level * gain / 2^10, which is
/// rounded towards zero and limited to 16 bits.
void stretch_luma(const Word* levels, int gain, int copies, int count, Word* out);

/// Turns each of `count` levels into 2 or 4 `copies` of the sample level * gain / 2^10, which is
/// rounded towards zero.
void stretch_chroma(const Word* levels, int gain, int copies, int count, int* out);

/// A sine or cosine of 1 is 2^carrier_bits.
inline constexpr int carrier_bits = 13;

/// Advances a carrier, given as its `sine` and `cosine`, by the angle whose sine and cosine are
/// `phase`. `for_u` gets the new sine, and `for_v` the new cosine times `v_sign`, which is 1 or -1.
void advance_carrier(const int* sine, const int* cosine, std::array<int, 2> phase, int v_sign,
                     int count, int* for_u, int* for_v);

/// In place: samples += (u * for_u + v * for_v) / 2^carrier_bits, rounded and limited to 16 bits.
void add_modulated(const int* u, const int* v, const int* for_u, const int* for_v, int count,
                   Word* samples);

}  // namespace camsim::imaging
