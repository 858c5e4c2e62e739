#include "models/imaging/kernels.hpp"

#include "models/imaging/avx2.hpp"

namespace camsim::imaging {
namespace {

constexpr int start_of(const ChannelMix& mix) { return (2 * mix.offset + 1) << (mix.bits - 1); }

#if defined(__x86_64__)
// NOLINTBEGIN(portability-simd-intrinsics)
namespace wide {

using avx2::load;
using avx2::store;

[[gnu::target("avx2")]] inline __m256i alternating(std::uint32_t even, std::uint32_t odd) {
  return _mm256_set1_epi64x(static_cast<std::int64_t>(std::uint64_t{odd} << 32 | even));
}

constexpr std::uint32_t word_pair(std::uint32_t low, std::uint32_t high) {
  return high << 16 | (low & 0xFFFF);
}

/// Three weighted 16-bit channels, summed in 32 bits: red and green in one step, blue in another.
struct DotProduct {
  __m256i red_green, blue;

  /// Of the first four pixels in each half of the vectors.
  [[gnu::target("avx2")]] __m256i low(__m256i r, __m256i g, __m256i b) const {
    return _mm256_add_epi32(_mm256_madd_epi16(_mm256_unpacklo_epi16(r, g), red_green),
                            _mm256_madd_epi16(_mm256_unpacklo_epi16(b, b), blue));
  }
  [[gnu::target("avx2")]] __m256i high(__m256i r, __m256i g, __m256i b) const {
    return _mm256_add_epi32(_mm256_madd_epi16(_mm256_unpackhi_epi16(r, g), red_green),
                            _mm256_madd_epi16(_mm256_unpackhi_epi16(b, b), blue));
  }
};

[[gnu::target("avx2")]] inline __m256i widen(const std::uint8_t* from) {
  return _mm256_cvtepu8_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i*>(from)));
}

[[gnu::target("avx2")]] int mix_channels(const std::array<const std::uint8_t*, 3>& in,
                                         const ChannelMix& mix, int count, std::uint8_t* out) {
  const auto [red, green, blue] = in;
  const DotProduct dot{
      _mm256_set1_epi32(static_cast<int>(word_pair(mix.weights[0], mix.weights[1]))),
      _mm256_set1_epi32(static_cast<int>(word_pair(mix.weights[2], 0)))};
  const bool scaled = mix.factor != 1;
  const __m256i factor = _mm256_set1_epi32(mix.factor);
  const __m256i start = _mm256_set1_epi32(start_of(mix));
  const __m256i bits = _mm256_set1_epi32(mix.bits);
  int x = 0;
  for (; x + 16 <= count; x += 16) {
    const __m256i r = widen(red + x), g = widen(green + x), b = widen(blue + x);
    __m256i low = dot.low(r, g, b), high = dot.high(r, g, b);
    if (scaled) {
      low = _mm256_mullo_epi32(low, factor);
      high = _mm256_mullo_epi32(high, factor);
    }
    const __m256i words =
        _mm256_packs_epi32(_mm256_srav_epi32(_mm256_add_epi32(low, start), bits),
                           _mm256_srav_epi32(_mm256_add_epi32(high, start), bits));
    _mm_storeu_si128(
        reinterpret_cast<__m128i*>(out + x),
        _mm_packus_epi16(_mm256_castsi256_si128(words), _mm256_extracti128_si256(words, 1)));
  }
  return x;
}

// Loading entries one by one into a vector is faster than the gather instruction.
[[gnu::target("avx2")]] int look_up_words(const std::int16_t* in, const int* table, int count,
                                          std::int16_t* out) {
  int x = 0;
  for (; x + 8 <= count; x += 8) {
    const auto entry = [=](int n) { return word(table[in[x + n]]); };
    _mm_storeu_si128(reinterpret_cast<__m128i*>(out + x),
                     _mm_setr_epi16(entry(0), entry(1), entry(2), entry(3), entry(4), entry(5),
                                    entry(6), entry(7)));
  }
  return x;
}

[[gnu::target("avx2")]] int scale_to_indices(const std::int16_t* in, int gain, int last, int count,
                                             std::int16_t* out) {
  const __m256i weights = _mm256_set1_epi32(static_cast<int>(word_pair(gain, 512)));
  const __m256i one = _mm256_set1_epi16(1);
  const __m256i top = _mm256_set1_epi16(word(last));
  if (count < 16) return 0;
  for (int next = 0; next < count; next += 16) {
    const int x = std::min(next, count - 16);
    const __m256i values = load(in + x);
    const __m256i low = _mm256_madd_epi16(_mm256_unpacklo_epi16(values, one), weights);
    const __m256i high = _mm256_madd_epi16(_mm256_unpackhi_epi16(values, one), weights);
    const __m256i scaled =
        _mm256_packus_epi32(_mm256_srai_epi32(low, 10), _mm256_srai_epi32(high, 10));
    store(out + x, _mm256_min_epu16(scaled, top));
  }
  return count;
}

// The multiplier is signed, so 2^15 is taken from each reflectance and its share added back.
[[gnu::target("avx2")]] int weigh_colours(const SceneRow& scene, const ColumnWeights& weights,
                                          int bits, int ceiling, int count, int* out) {
  const auto [red, green, blue] = scene;
  const auto [even, odd] = weights;
  const DotProduct dot{alternating(word_pair(even[0], even[1]), word_pair(odd[0], odd[1])),
                       alternating(even[2], odd[2])};
  const std::uint32_t half = (1U << bits) / 2;
  const __m256i start = alternating(half + ((even[0] + even[1] + even[2]) << 15),
                                    half + ((odd[0] + odd[1] + odd[2]) << 15));
  const __m256i sign = _mm256_set1_epi16(INT16_MIN);
  const __m256i shift = _mm256_set1_epi32(bits);
  const __m256i top = _mm256_set1_epi32(ceiling);
  // The last vector overlaps the one before, but must start at an even column.
  const int paired = count < 16 ? 0 : count - count % 2;
  for (int next = 0; next < paired; next += 16) {
    const int x = std::min(next, paired - 16);
    const __m256i r = _mm256_xor_si256(load(red + x), sign);
    const __m256i g = _mm256_xor_si256(load(green + x), sign);
    const __m256i b = _mm256_xor_si256(load(blue + x), sign);
    const __m256i low =
        _mm256_min_epu32(_mm256_srlv_epi32(_mm256_add_epi32(dot.low(r, g, b), start), shift), top);
    const __m256i high =
        _mm256_min_epu32(_mm256_srlv_epi32(_mm256_add_epi32(dot.high(r, g, b), start), shift), top);
    store(out + x, _mm256_permute2x128_si256(low, high, 0x20));
    store(out + x + 8, _mm256_permute2x128_si256(low, high, 0x31));
  }
  return paired;
}

[[gnu::target("avx2")]] inline __m256i delivered(const int* electrons, int dark,
                                                 Overflow overflow) {
  const __m256i charge = _mm256_add_epi32(load(electrons), _mm256_set1_epi32(dark));
  const __m256i excess = _mm256_sub_epi32(charge, _mm256_set1_epi32(overflow.drained));
  return _mm256_add_epi32(_mm256_min_epi32(charge, _mm256_set1_epi32(overflow.well)),
                          _mm256_srai_epi32(_mm256_max_epi32(excess, __m256i{}), 3));
}

[[gnu::target("avx2")]] int add_to_packets(const int* electrons, int dark, Overflow overflow,
                                           int count, std::uint16_t* packets) {
  int x = 0;
  for (; x + 16 <= count; x += 16) {
    const __m256i words = _mm256_packus_epi32(delivered(electrons + x, dark, overflow),
                                              delivered(electrons + x + 8, dark, overflow));
    store(packets + x, _mm256_adds_epu16(load(packets + x), _mm256_permute4x64_epi64(words, 0xD8)));
  }
  return x;
}

}  // namespace wide
// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace

void mix_channels(const std::array<const std::uint8_t*, 3>& in, const ChannelMix& mix, int count,
                  std::uint8_t* out) {
  for_the_rest(CAMSIM_DONE_BY_AVX2(wide::mix_channels(in, mix, count, out)), count, [=](int x) {
    const int sum =
        mix.weights[0] * in[0][x] + mix.weights[1] * in[1][x] + mix.weights[2] * in[2][x];
    out[x] = to_byte((start_of(mix) + mix.factor * sum) >> mix.bits);
  });
}

void look_up_in_place(const std::array<std::uint8_t, 256>& table, int count, std::uint8_t* values) {
  for (int x = 0; x < count; ++x) values[x] = table[values[x]];
}

void look_up_words(const std::int16_t* in, std::span<const int> table, int count,
                   std::int16_t* out) {
  for_the_rest(CAMSIM_DONE_BY_AVX2(wide::look_up_words(in, table.data(), count, out)), count,
               [=](int x) { out[x] = word(table[in[x]]); });
}

void look_up_scaled(const std::int16_t* in, int gain, std::span<const int> table, int count,
                    std::int16_t* out) {
  const int last = static_cast<int>(table.size()) - 1;
  const auto index = [=](int x) { return limit(scale_down(in[x] * gain, 10), 0, last); };
  if (last > INT16_MAX)
    return for_each_pixel(count, [=](int x) { out[x] = word(table[index(x)]); });
  const int done = CAMSIM_DONE_BY_AVX2(wide::scale_to_indices(in, gain, last, count, out));
  for_the_rest(done, count, [=](int x) { out[x] = word(index(x)); });
  look_up_words(out, table, count, out);
}

void weigh_colours(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                   int count, int* out) {
  const int done =
      CAMSIM_DONE_BY_AVX2(wide::weigh_colours(scene, weights, bits, ceiling, count, out));
  for_the_rest(done, count, [=, top = static_cast<std::uint32_t>(ceiling)](int x) {
    const std::uint32_t is_odd = -static_cast<std::uint32_t>(x & 1);
    const auto term = [&](int c) {
      return (weights[0][c] ^ ((weights[0][c] ^ weights[1][c]) & is_odd)) * scene[c][x];
    };
    const std::uint32_t sum = (term(0) + term(1) + term(2) + (1U << bits) / 2) >> bits;
    out[x] = static_cast<int>(sum < top ? sum : top);
  });
}

void zip_bytes(const std::uint8_t* first, const std::uint8_t* second, int count,
               std::uint8_t* out) {
  for_each_pixel_overlapping(count, [=](int x) {
    out[2 * x] = first[x];
    out[2 * x + 1] = second[x];
  });
}

void average_bytes(const std::uint8_t* first, const std::uint8_t* second, int count,
                   std::uint8_t* out) {
  for_each_pixel_overlapping(count, [=](int x) { out[x] = (first[x] + second[x] + 1) / 2; });
}

void merge_packets(const std::uint16_t* from, int count, std::uint16_t* packets) {
  for_each_pixel(count, [=](int x) {
    const auto room = static_cast<std::uint16_t>(UINT16_MAX - packets[x]);
    const std::uint16_t charge = from[x];
    packets[x] += charge < room ? charge : room;
  });
}

void add_to_packets(const int* electrons, int dark, Overflow overflow, int count,
                    std::uint16_t* packets) {
  const int done =
      CAMSIM_DONE_BY_AVX2(wide::add_to_packets(electrons, dark, overflow, count, packets));
  for_the_rest(done, count, [=](int x) {
    const int charge = electrons[x] + dark;
    packets[x] =
        least(packets[x] + least(charge, overflow.well) + (most(charge - overflow.drained, 0) >> 3),
              UINT16_MAX);
  });
}

}  // namespace camsim::imaging
