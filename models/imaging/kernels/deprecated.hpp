// DEPRECATED: the way in which release 0.3.0 vectorised plain loops, kept for programs that use it.
// The models use none of this. Write new kernels with Highway (https://github.com/google/highway).
//
// Nothing here has the attribute `deprecated`, so that those programs still build with -Werror.
#pragma once

#include <cstdint>
#include <cstdlib>

#include "models/imaging/kernels/simd.hpp"

/// What `call` returns where AVX2 may run. Elsewhere it is 0, and the call is not made.
#if defined(__x86_64__)
#define CAMSIM_DONE_BY_AVX2(call) \
  (camsim::imaging::simd_path() == camsim::imaging::Simd::avx2 ? (call) : 0)
#else
#define CAMSIM_DONE_BY_AVX2(call) 0
#endif

namespace camsim::imaging {

enum class Simd { baseline, avx2 };

/// `Simd::avx2` if `instruction_set()` allows AVX2, or else `Simd::baseline`.
inline Simd simd_path() {
  return instruction_set() >= InstructionSet::avx2 ? Simd::avx2 : Simd::baseline;
}

namespace detail {

template <typename Body>
[[gnu::always_inline]] inline void loop(int count, Body body) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) body(x);
}

// A kernel passed by value would be stored in small pieces and at once copied in large ones, which
// stalls the processor. Its copy here stays in registers.
template <typename Kernel>
[[gnu::flatten]] auto run_baseline(const Kernel& kernel) {
  return Kernel(kernel)();
}

#if defined(__x86_64__)
template <typename Kernel>
[[gnu::flatten, gnu::target("avx2")]] auto run_avx2(const Kernel& kernel) {
  return Kernel(kernel)();
}

template <typename Kernel>
[[gnu::flatten, gnu::target("avx512bw,avx512dq,avx512vl")]] auto run_avx512(const Kernel& kernel) {
  return Kernel(kernel)();
}
#endif

}  // namespace detail

/// Calls `kernel`, compiled for `instruction_set()`, and returns its result. The kernel should
/// capture by value.
template <typename Kernel>
[[gnu::always_inline]] inline auto vectorised(const Kernel& kernel) {
#if defined(__x86_64__)
  if (instruction_set() == InstructionSet::avx512) return detail::run_avx512(kernel);
  if (instruction_set() == InstructionSet::avx2) return detail::run_avx2(kernel);
#endif
  return detail::run_baseline(kernel);
}

/// Calls `body(x)` for each x below `count`, vectorised. No call may read what another writes.
template <typename Body>
[[gnu::always_inline]] inline void for_each_pixel(int count, Body body) {
  vectorised([=] { detail::loop(count, body); });
}

/// The sum of `term(x)` for each x below `count`, vectorised.
template <typename Term>
int sum_pixels(int count, Term term) {
  return vectorised([=] {
    int sum = 0;
    for (int x = 0; x < count; ++x) sum += term(x);
    return sum;
  });
}

/// `for_each_pixel`, for a body that may run twice for a pixel. The last 32 are done as one more
/// whole vector, since on a short line the few left over would take as long as all the others.
template <typename Body>
[[gnu::always_inline]] inline void for_each_pixel_overlapping(int count, Body body) {
  constexpr int vector = 32;
  if (count < vector) return for_each_pixel(count, body);
  vectorised([=] {
    detail::loop(count - count % vector, body);
    if (count % vector != 0) detail::loop(vector, [=](int x) { body(count - vector + x); });
  });
}

/// `limit` for bytes, which keeps a loop over them from being widened.
constexpr std::uint8_t limit_byte(std::uint8_t value, std::uint8_t low, std::uint8_t high) {
  const std::uint8_t raised = value < low ? low : value;
  return raised < high ? raised : high;
}

/// `value`, limited to within `magnitude` of zero, without widening a loop over words.
constexpr Word limit_word(Word value, Word magnitude) {
  const Word raised = value < word(-magnitude) ? word(-magnitude) : value;
  return raised < magnitude ? raised : magnitude;
}

/// The absolute value, without widening a loop over words.
inline Word word_magnitude(Word value) { return word(std::abs(value)); }

/// `word(scale_down(a * a_weight + b * b_weight, Bits))`, from the halves of the two products.
template <int Bits>
constexpr Word scaled_sum(Word a, Word a_weight, Word b, Word b_weight) {
  using Half = std::uint16_t;
  constexpr Half fraction = (1 << Bits) - 1;
  const auto low = [](Half value, Half weight) { return static_cast<Half>(1U * value * weight); };
  const Half low_a = low(a, a_weight), low_b = low(b, b_weight);
  const Word high = word(word((a * a_weight) >> 16) + word((b * b_weight) >> 16));
  const auto fractions =
      static_cast<Half>((low_a & fraction) + (low_b & fraction) + (1 << (Bits - 1)));
  return word(high * (1 << (16 - Bits)) + (low_a >> Bits) + (low_b >> Bits) + (fractions >> Bits));
}

}  // namespace camsim::imaging
