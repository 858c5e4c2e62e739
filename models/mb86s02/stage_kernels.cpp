#include "models/mb86s02/stage_kernels.hpp"

#include <algorithm>
#include <array>

#include "models/imaging/avx2.hpp"

#if defined(__x86_64__)
// NOLINTBEGIN(portability-simd-intrinsics)
#define CAMSIM_KERNEL [[gnu::target("avx2")]]
#define CAMSIM_STEP [[gnu::target("avx2"), gnu::always_inline]] inline

namespace camsim::mb86s02::avx2 {
namespace {

using imaging::avx2::load, imaging::avx2::store;
using Vector = __m256i;

CAMSIM_STEP Vector words(int value) { return _mm256_set1_epi16(static_cast<std::int16_t>(value)); }
CAMSIM_STEP Vector byte_pairs(int first, int second) {
  return words(second * 256 + (first & 0xFF));
}
CAMSIM_STEP Vector word_pairs(int first, int second) {
  return _mm256_set1_epi32(second * 65536 + (first & 0xFFFF));
}

/// Half of the pixels, each with its byte from `a` and from `b`. Packing the two halves' results
/// puts them in order again.
template <int Half>
CAMSIM_STEP Vector paired(Vector a, Vector b) {
  return Half == 0 ? _mm256_unpacklo_epi8(a, b) : _mm256_unpackhi_epi8(a, b);
}
template <int Half>
CAMSIM_STEP Vector widened(Vector bytes) {
  return paired<Half>(bytes, _mm256_setzero_si256());
}

/// (a, b) . weights + start, in 32 bits, and shifted back down to 16.
template <int Bits>
CAMSIM_STEP Vector dot(Vector a, Vector b, Vector weights, Vector start) {
  const Vector low =
      _mm256_add_epi32(_mm256_madd_epi16(_mm256_unpacklo_epi16(a, b), weights), start);
  const Vector high =
      _mm256_add_epi32(_mm256_madd_epi16(_mm256_unpackhi_epi16(a, b), weights), start);
  return _mm256_packs_epi32(_mm256_srai_epi32(low, Bits), _mm256_srai_epi32(high, Bits));
}

CAMSIM_STEP Vector converted(const int* electrons, Vector gain, Vector start) {
  return _mm256_srai_epi32(_mm256_add_epi32(_mm256_mullo_epi32(load(electrons), gain), start), 16);
}

struct Levels {
  Vector black, knee, gains;

  CAMSIM_STEP Vector of(Vector codes) const {
    return dot<12>(_mm256_sub_epi16(_mm256_min_epi16(codes, knee), black),
                   _mm256_subs_epu16(codes, knee), gains, _mm256_set1_epi32(2048));
  }
};

struct MatrixRow {
  Vector red_green, blue;

  template <int Half>
  CAMSIM_STEP Vector of(Vector r, Vector g, Vector b) const {
    const Vector total = _mm256_add_epi16(_mm256_maddubs_epi16(paired<Half>(r, g), red_green),
                                          _mm256_mullo_epi16(widened<Half>(b), blue));
    return _mm256_mulhrs_epi16(total, words(32768 / 64));
  }
};

/// 128 times the centre's excess over the mean of its four neighbours.
template <int Half>
CAMSIM_STEP Vector edge_of(Vector centre, Vector left, Vector right, Vector up, Vector down) {
  const Vector weights = byte_pairs(-32, -32);
  return _mm256_add_epi16(_mm256_slli_epi16(widened<Half>(centre), 7),
                          _mm256_add_epi16(_mm256_maddubs_epi16(paired<Half>(left, right), weights),
                                           _mm256_maddubs_epi16(paired<Half>(up, down), weights)));
}

// Green's weight is 256 and a rest, with which the other terms fit 16 bits.
struct Luma {
  CAMSIM_STEP explicit Luma(const Weights& weights)
      : red(words(weights[0])), green_rest(words(weights[1] - 256)), blue(words(weights[2])) {}

  template <int Half>
  CAMSIM_STEP Vector half_of(Vector r, Vector g, Vector b) const {
    const Vector rest =
        _mm256_add_epi16(_mm256_add_epi16(_mm256_mullo_epi16(widened<Half>(r), red),
                                          _mm256_mullo_epi16(widened<Half>(g), green_rest)),
                         _mm256_mullo_epi16(widened<Half>(b), blue));
    return _mm256_srli_epi16(rest, 8);
  }
  CAMSIM_STEP Vector of(Vector r, Vector g, Vector b) const {
    return _mm256_avg_epu8(_mm256_packus_epi16(half_of<0>(r, g, b), half_of<1>(r, g, b)), g);
  }

  Vector red, green_rest, blue;
};

/// ((own - other) * `other_step`, (own - green) * 7) . weights / 2^17, rounded.
template <int Half>
CAMSIM_STEP Vector chroma_of(Vector own, Vector other, Vector green, int other_step,
                             Vector weights) {
  const Vector colour = widened<Half>(own);
  const Vector a =
      _mm256_mullo_epi16(_mm256_sub_epi16(colour, widened<Half>(other)), words(other_step));
  const Vector b = _mm256_mullo_epi16(_mm256_sub_epi16(colour, widened<Half>(green)), words(7));
  return _mm256_mulhrs_epi16(dot<16>(a, b, weights, _mm256_setzero_si256()), words(32768 / 2));
}
CAMSIM_STEP Vector chroma(Vector own, Vector other, Vector green, int other_step, Vector weights) {
  return _mm256_xor_si256(_mm256_packs_epi16(chroma_of<0>(own, other, green, other_step, weights),
                                             chroma_of<1>(own, other, green, other_step, weights)),
                          _mm256_set1_epi8(INT8_MIN));
}

/// FFh in the first `count` bytes.
CAMSIM_STEP Vector first_bytes(int count) {
  const Vector numbers = _mm256_setr_epi64x(0x0706050403020100, 0x0F0E0D0C0B0A0908,
                                            0x1716151413121110, 0x1F1E1D1C1B1A1918);
  return _mm256_cmpgt_epi8(_mm256_set1_epi8(static_cast<char>(std::min(count, 32))), numbers);
}

struct ByteSum {
  Vector parts{};

  CAMSIM_STEP void add(Vector bytes, Vector mask) {
    parts = _mm256_add_epi64(parts, _mm256_sad_epu8(_mm256_and_si256(bytes, mask), Vector{}));
  }
  CAMSIM_STEP int total() const {
    const __m128i two =
        _mm_add_epi64(_mm256_castsi256_si128(parts), _mm256_extracti128_si256(parts, 1));
    return _mm_cvtsi128_si32(two) + _mm_extract_epi32(two, 2);
  }
};

struct ChromaSum {
  ByteSum blue, red, luma;

  CAMSIM_STEP void add(Vector b, Vector r, Vector y, Vector mask) {
    blue.add(b, mask);
    red.add(r, mask);
    luma.add(y, mask);
  }
  CAMSIM_STEP Statistics::Chroma total(int pixels) const {
    return {blue.total() - luma.total(), red.total() - luma.total(), pixels};
  }
};

CAMSIM_STEP Vector distance_beyond(Vector a, Vector b, int limit) {
  return _mm256_subs_epu8(_mm256_or_si256(_mm256_subs_epu8(a, b), _mm256_subs_epu8(b, a)),
                          _mm256_set1_epi8(static_cast<char>(limit)));
}

}  // namespace

CAMSIM_KERNEL bool convert(const int* electrons, Converter how, int count, Byte* codes) {
  const Vector gain = _mm256_set1_epi32(how.gain), pedestal = words(how.pedestal);
  const Vector start = _mm256_sub_epi32(_mm256_set1_epi32(32768),
                                        _mm256_mullo_epi32(_mm256_set1_epi32(how.black), gain));
  for (int next = 0; next < count; next += 32) {
    const int x = std::min(next, count - 32);
    const Vector low = _mm256_packs_epi32(converted(electrons + x, gain, start),
                                          converted(electrons + x + 8, gain, start));
    const Vector high = _mm256_packs_epi32(converted(electrons + x + 16, gain, start),
                                           converted(electrons + x + 24, gain, start));
    const Vector bytes =
        _mm256_packus_epi16(_mm256_adds_epi16(low, pedestal), _mm256_adds_epi16(high, pedestal));
    store(codes + x, _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
  }
  return true;
}

CAMSIM_KERNEL bool adjust_levels(const Byte* in, LevelCurve even, LevelCurve odd, int count,
                                 Byte* out) {
  if (((even.low_gain | even.high_gain | odd.low_gain | odd.high_gain) & ~INT16_MAX) != 0)
    return false;
  const Levels levels{word_pairs(even.black, odd.black), word_pairs(even.knee, odd.knee),
                      _mm256_unpacklo_epi32(word_pairs(even.low_gain, even.high_gain),
                                            word_pairs(odd.low_gain, odd.high_gain))};
  for (int x = 0; x < count; x += 32) {
    const Vector codes = load(in + x);
    store(out + x, _mm256_packus_epi16(levels.of(widened<0>(codes)), levels.of(widened<1>(codes))));
  }
  return true;
}

CAMSIM_KERNEL bool mix(const ColourLine& in, const std::array<Weights, 3>& matrix, int count,
                       ColourLine& out) {
  MatrixRow rows[3];
  for (int c = 0; c < 3; ++c) {
    const auto [red, green, blue] = matrix[c];
    const int added = std::max(red, 0) + std::max(green, 0) + std::max(blue, 0);
    if (added > INT8_MAX || red + green + blue - added < INT8_MIN) return false;
    rows[c] = {byte_pairs(red, green), words(blue)};
  }
  const std::array from{in[0], in[1], in[2]};
  const std::array to{out[0], out[1], out[2]};
  for (int x = 0; x < count; x += 32) {
    const Vector r = load(from[0] + x), g = load(from[1] + x), b = load(from[2] + x);
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c)
      store(to[c] + x, _mm256_packus_epi16(rows[c].of<0>(r, g, b), rows[c].of<1>(r, g, b)));
  }
  return true;
}

CAMSIM_KERNEL bool sharpen(const Byte* green_above, const ColourLine& line, const Byte* green_below,
                           const Weights& gains, int count, ColourLine& out) {
  const Vector factors[] = {words(4 * gains[0]), words(4 * gains[1]), words(4 * gains[2])};
  const std::array from{line[0], line[1], line[2]};
  const std::array to{out[0], out[1], out[2]};
  for (int x = 0; x < count; x += 32) {
    const Vector centre = load(from[1] + x), left = load(from[1] + x - 1),
                 right = load(from[1] + x + 1);
    const Vector up = load(green_above + x), down = load(green_below + x);
    const Vector low = edge_of<0>(centre, left, right, up, down);
    const Vector high = edge_of<1>(centre, left, right, up, down);
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      const Vector value = c == 1 ? centre : load(from[c] + x);
      store(to[c] + x,
            _mm256_packus_epi16(
                _mm256_add_epi16(widened<0>(value), _mm256_mulhrs_epi16(low, factors[c])),
                _mm256_add_epi16(widened<1>(value), _mm256_mulhrs_epi16(high, factors[c]))));
    }
  }
  return true;
}

// A shuffle looks up 16 entries, and gives 0 for a negative index. With the index falling by 16 at
// each step, a value meets every block of its half of the table up to its own, so each block is
// stored as its difference from the one before. Most of a picture is dark before gamma, so a
// quarter of the table that no value reaches is skipped.
CAMSIM_KERNEL bool look_up(const GammaTable& table, int count, ColourLine& line) {
  Vector steps[16], previous{};
#pragma GCC unroll 16
  for (std::size_t n = 0; n < 16; ++n) {
    const Vector block = _mm256_broadcastsi128_si256(
        _mm_loadu_si128(reinterpret_cast<const __m128i*>(&table[16 * n])));
    steps[n] = n % 8 == 0 ? block : _mm256_xor_si256(block, previous);
    previous = block;
  }
  const std::array values{line[0], line[1], line[2]};
  for (int x = 0; x < count; x += 32) {
    Vector index[3], found[3]{};
#pragma GCC unroll 16
    for (int n = 0; n < 16; n += 4) {
#pragma GCC unroll 3
      for (int c = 0; c < 3; ++c) {
        const Vector in_half =
            _mm256_xor_si256(load(values[c] + x), _mm256_set1_epi8(n < 8 ? 0 : INT8_MIN));
        index[c] = n % 8 == 0 ? in_half : _mm256_subs_epi8(in_half, _mm256_set1_epi8(64));
      }
      if (_mm256_movemask_epi8(_mm256_and_si256(_mm256_and_si256(index[0], index[1]), index[2])) ==
          -1)
        continue;
#pragma GCC unroll 12
      for (int k = 0; k < 12; ++k) {
        const int c = k % 3;
        found[c] = _mm256_xor_si256(found[c], _mm256_shuffle_epi8(steps[n + k / 3], index[c]));
        index[c] = _mm256_subs_epi8(index[c], _mm256_set1_epi8(16));
      }
    }
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) store(values[c] + x, found[c]);
  }
  return true;
}

// U is 153 (B - R) + 301 (B - G), and V is 58 (R - B) + 301 (R - G). With 3 and 7 taken into the
// differences, the rest of each weight times its gain fits 16 bits.
CAMSIM_KERNEL bool encode(const ColourLine& rgb, const Encoding& how, int count, ColourLine& out) {
  const Luma luma(how.luma);
  const Vector offset = _mm256_set1_epi8(static_cast<char>(how.luma_offset));
  const Vector u = word_pairs(153 / 3 * how.u_gain, 301 / 7 * how.u_gain);
  const Vector v = word_pairs(58 * how.v_gain, 301 / 7 * how.v_gain);
  const std::array from{rgb[0], rgb[1], rgb[2]};
  const std::array to{out[0], out[1], out[2]};
  for (int x = 0; x < count; x += 32) {
    const Vector r = load(from[0] + x), g = load(from[1] + x), b = load(from[2] + x);
    store(to[0] + x, _mm256_adds_epu8(luma.of(r, g, b), offset));
    store(to[1] + x, chroma(b, r, g, 3, u));
    store(to[2] + x, chroma(r, b, g, 1, v));
  }
  return true;
}

CAMSIM_KERNEL bool sum(const Byte* values, int count, int& total) {
  ByteSum bytes;
  int x = 0;
  for (; x + 32 <= count; x += 32) bytes.add(load(values + x), _mm256_set1_epi8(-1));
  if (x < count) bytes.add(load(values + x), first_bytes(count - x));
  total = bytes.total();
  return true;
}

CAMSIM_KERNEL bool sum_chroma(const ColourLine& rgb, int first, int count, WhiteLimits limits,
                              ChromaSums& sums) {
  const Luma luma(full_luma);
  const std::array from{rgb[0] + first, rgb[1] + first, rgb[2] + first};
  ChromaSum whitish, all;
  int whitish_pixels = 0;
  for (int x = 0; x < count; x += 32) {
    const Vector r = load(from[0] + x), b = load(from[2] + x), y = luma.of(r, load(from[1] + x), b);
    const Vector beyond =
        _mm256_or_si256(distance_beyond(b, y, limits.blue), distance_beyond(r, y, limits.red));
    const Vector inside = first_bytes(count - x);
    const Vector is_white = _mm256_and_si256(_mm256_cmpeq_epi8(beyond, Vector{}), inside);
    all.add(b, r, y, inside);
    whitish.add(b, r, y, is_white);
    whitish_pixels += __builtin_popcount(static_cast<unsigned>(_mm256_movemask_epi8(is_white)));
  }
  sums = {whitish.total(whitish_pixels), all.total(count)};
  return true;
}

}  // namespace camsim::mb86s02::avx2

#undef CAMSIM_KERNEL
#undef CAMSIM_STEP
// NOLINTEND(portability-simd-intrinsics)
#endif
