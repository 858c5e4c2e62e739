#include "models/imaging/box_filter.hpp"

#include <algorithm>
#include <cmath>

#include "models/imaging/avx2.hpp"

namespace camsim::imaging {
namespace {

constexpr std::uint16_t mean_of_box(std::uint32_t sum, std::uint32_t reciprocal) {
  return static_cast<std::uint16_t>((std::uint64_t{sum} * reciprocal + (1U << 31)) >> 32);
}

/// The running sum at a place between two of its entries.
constexpr std::uint32_t running_sum_at(const std::uint32_t* running, int place) {
  const std::uint32_t* entry = running + (place >> Boxes::bits);
  return (entry[0] << Boxes::bits) + (entry[1] - entry[0]) * (place & (Boxes::pixel - 1));
}

#if defined(__x86_64__)
// NOLINTBEGIN(portability-simd-intrinsics)
using avx2::load;
using avx2::store;

[[gnu::target("avx2")]] inline __m256i eight_means(__m256i sums, __m256i reciprocals) {
  const __m256i half = _mm256_set1_epi64x(1LL << 31);
  const __m256i even = _mm256_add_epi64(_mm256_mul_epu32(sums, reciprocals), half);
  const __m256i odd = _mm256_add_epi64(
      _mm256_mul_epu32(_mm256_srli_epi64(sums, 32), _mm256_srli_epi64(reciprocals, 32)), half);
  return _mm256_blend_epi32(_mm256_srli_epi64(even, 32), odd, 0xAA);
}

[[gnu::target("avx2")]] int accumulate_by_eights(const std::uint32_t* sums,
                                                 std::uint32_t reciprocal, int count,
                                                 std::uint32_t* running) {
  const __m256i reciprocals = _mm256_set1_epi32(static_cast<int>(reciprocal));
  __m256i before{};
  int x = 0;
  for (; x + 8 <= count; x += 8) {
    // Running sums within each pair, each half and the whole. Shifts by bytes would do too, but
    // GCC 12 cannot compile them unoptimised once fmt's header has set its own optimisation level.
    __m256i totals = eight_means(load(sums + x), reciprocals);
    totals = _mm256_add_epi32(totals, _mm256_slli_epi64(totals, 32));
    const __m256i first_pairs = _mm256_shuffle_epi32(totals, 0x55);
    totals = _mm256_add_epi32(totals, _mm256_blend_epi32(__m256i{}, first_pairs, 0xCC));
    const __m256i halves = _mm256_shuffle_epi32(totals, 0xFF);
    const __m256i swapped = _mm256_permute2x128_si256(halves, halves, 0x01);
    totals = _mm256_add_epi32(totals, _mm256_blend_epi32(__m256i{}, swapped, 0xF0));
    store(running + x + 1, _mm256_add_epi32(totals, before));
    before = _mm256_add_epi32(before, _mm256_add_epi32(halves, swapped));
  }
  return x;
}

/// A lens only magnifies, so eight places lie within eight entries, and a shuffle can pick them.
bool within_a_vector(const int* places) {
  return (places[7] >> Boxes::bits) - (places[0] >> Boxes::bits) < 8;
}

[[gnu::target("avx2")]] inline __m256i eight_running_sums(const std::uint32_t* running,
                                                          const int* places) {
  const int first = places[0] >> Boxes::bits;
  const __m256i place = load(places);
  const __m256i index =
      _mm256_sub_epi32(_mm256_srli_epi32(place, Boxes::bits), _mm256_set1_epi32(first));
  const __m256i before = _mm256_permutevar8x32_epi32(load(running + first), index);
  const __m256i after = _mm256_permutevar8x32_epi32(load(running + first + 1), index);
  const __m256i fraction = _mm256_and_si256(place, _mm256_set1_epi32(Boxes::pixel - 1));
  return _mm256_add_epi32(_mm256_slli_epi32(before, Boxes::bits),
                          _mm256_mullo_epi32(_mm256_sub_epi32(after, before), fraction));
}

[[gnu::target("avx2")]] int mean_by_eights(const std::uint32_t* running, const Boxes& boxes,
                                           int count, std::uint16_t* out) {
  const int* from = boxes.from.data();
  const int* to = boxes.to.data();
  const std::uint32_t* reciprocals = boxes.reciprocals.data();
  int x = 0;
  for (; x + 8 <= count && within_a_vector(from + x) && within_a_vector(to + x); x += 8) {
    const __m256i means = eight_means(_mm256_sub_epi32(eight_running_sums(running, to + x),
                                                       eight_running_sums(running, from + x)),
                                      load(reciprocals + x));
    _mm_storeu_si128(
        reinterpret_cast<__m128i*>(out + x),
        _mm_packus_epi32(_mm256_castsi256_si128(means), _mm256_extracti128_si256(means, 1)));
  }
  return x;
}
// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace

Boxes::Boxes(int pixels, double magnification, double blur_pixels)
    : from(pixels), to(pixels), reciprocals(pixels) {
  constexpr double widest = 250;  // Its sum still fits 32 bits, though the running sums wrap.
  const double half = std::min(1 + blur_pixels / magnification, widest) / 2;
  const auto fixed = [=](double at) {
    return std::clamp(static_cast<int>(std::lround(at * pixel)), 0, pixels * pixel);
  };
  for (int n = 0; n < pixels; ++n) {
    const double centre = pixels / 2.0 + (n + 0.5 - pixels / 2.0) / magnification;
    from[n] = fixed(centre - half);
    to[n] = fixed(centre + half);
    reciprocals[n] = static_cast<std::uint32_t>((std::uint64_t{1} << 32) / (to[n] - from[n]));
  }
}

void accumulate_means(const std::uint32_t* sums, std::uint32_t reciprocal, int count,
                      std::uint32_t* running) {
  running[0] = 0;
  int x = CAMSIM_DONE_BY_AVX2(accumulate_by_eights(sums, reciprocal, count, running));
  for (std::uint32_t total = running[x]; x < count; ++x)
    running[x + 1] = total += mean_of_box(sums[x], reciprocal);
}

void mean_over_boxes(const std::uint32_t* running, const Boxes& boxes, std::uint16_t* out) {
  const auto count = static_cast<int>(boxes.from.size());
  for_the_rest(CAMSIM_DONE_BY_AVX2(mean_by_eights(running, boxes, count, out)), count, [&](int x) {
    out[x] =
        mean_of_box(running_sum_at(running, boxes.to[x]) - running_sum_at(running, boxes.from[x]),
                    boxes.reciprocals[x]);
  });
}

}  // namespace camsim::imaging
