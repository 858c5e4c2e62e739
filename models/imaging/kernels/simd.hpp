// Plain loops, compiled once for each instruction set and chosen at run time. They use integers
// (and a square root, which IEEE 754 fixes to the bit), so every path gives the same bytes.
#pragma once

#include <algorithm>
#include <cstdint>

#if defined(__clang__)
#define CAMSIM_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define CAMSIM_INDEPENDENT _Pragma("GCC ivdep")
#endif

/// For kernels of your own: what the call returns, or 0 where AVX2 cannot run.
#if defined(__x86_64__)
#define CAMSIM_DONE_BY_AVX2(call) \
  (camsim::imaging::simd_path() == camsim::imaging::Simd::avx2 ? (call) : 0)
#else
#define CAMSIM_DONE_BY_AVX2(call) 0
#endif

namespace camsim::imaging {

enum class Simd { baseline, avx2 };

/// For Highway's kernels. The portable one is the compiler's own target: NEON, on ARM.
enum class InstructionSet { portable, sse4, avx2, avx512 };

namespace detail {
InstructionSet allowed_instruction_set();
}

/// The best that this CPU has, unless CAMSIM_SIMD says "avx2", "baseline" or "portable".
inline InstructionSet instruction_set() {
  static const InstructionSet set = detail::allowed_instruction_set();
  return set;
}

/// Whether AVX2 may run, for kernels of your own.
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

/// Runs a kernel, which should capture by value, on the best path.
template <typename Kernel>
[[gnu::always_inline]] inline auto vectorised(const Kernel& kernel) {
#if defined(__x86_64__)
  if (instruction_set() == InstructionSet::avx512) return detail::run_avx512(kernel);
  if (instruction_set() == InstructionSet::avx2) return detail::run_avx2(kernel);
#endif
  return detail::run_baseline(kernel);
}

/// No call of `body` may read what another writes.
template <typename Body>
[[gnu::always_inline]] inline void for_each_pixel(int count, Body body) {
  vectorised([=] { detail::loop(count, body); });
}

template <typename Term>
int sum_pixels(int count, Term term) {
  return vectorised([=] {
    int sum = 0;
    for (int x = 0; x < count; ++x) sum += term(x);
    return sum;
  });
}

// These take values, where the standard ones take references that keep a loop from vectorising.
constexpr int least(int a, int b) { return a < b ? a : b; }
constexpr int most(int a, int b) { return a < b ? b : a; }
constexpr int limit(int value, int low, int high) { return least(most(value, low), high); }
constexpr int magnitude(int value) { return most(value, -value); }
constexpr std::uint8_t to_byte(int value) {
  return static_cast<std::uint8_t>(limit(value, 0, 255));
}
/// value / 2^bits, rounded.
constexpr int scale_down(int value, int bits) { return (value + (1 << (bits - 1))) >> bits; }

}  // namespace camsim::imaging
