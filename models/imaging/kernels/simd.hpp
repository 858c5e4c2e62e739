// Which instruction set the kernels run with, and the scalar arithmetic that they share. Kernels
// use integers (and a square root, which IEEE 754 fixes to the bit), so every set gives the same
// bytes.
#pragma once

#include <algorithm>
#include <cstdint>

/// Stands before a loop in which no pass reads what another writes, so that it can be vectorised.
#if defined(__clang__)
#define CAMSIM_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define CAMSIM_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace camsim::imaging {

/// From the slowest to the quickest. `portable` is the compiler's own target: NEON, on ARM.
enum class InstructionSet { portable, sse4, avx2, avx512 };

namespace detail {
InstructionSet allowed_instruction_set();
}

/// The quickest instruction set that this CPU has. The environment variable CAMSIM_SIMD, which is
/// read once, sets an upper limit: "avx2", "baseline" (SSE4) or "portable".
inline InstructionSet instruction_set() {
  static const InstructionSet set = detail::allowed_instruction_set();
  return set;
}

/// std::min by value: references can keep a loop from being vectorised.
constexpr int least(int a, int b) { return a < b ? a : b; }
/// std::max by value.
constexpr int most(int a, int b) { return a < b ? b : a; }
/// std::clamp by value. If `low` is above `high`, the result is `high`.
constexpr int limit(int value, int low, int high) { return least(most(value, low), high); }
/// The absolute value.
constexpr int magnitude(int value) { return most(value, -value); }
/// `value`, limited to the range from 0 to 255.
constexpr std::uint8_t to_byte(int value) {
  return static_cast<std::uint8_t>(limit(value, 0, 255));
}
/// value / 2^bits, with halves rounded up. `bits` is at least 1.
constexpr int scale_down(int value, int bits) { return (value + (1 << (bits - 1))) >> bits; }

/// A pixel of a digital signal.
using Word = std::int16_t;
/// The low 16 bits of `value`.
constexpr Word word(int value) { return static_cast<Word>(value); }

}  // namespace camsim::imaging
