// What kernels share, for the instruction set that is being compiled: see dispatch.inc.
//
// Where 16-bit pixels need 32 bits for a step, the even ones take the low halves of the wide lanes
// and the odd ones the high halves. That needs no shuffle, and is the same at any vector length.
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

/// Marks each lambda of a kernel, because a lambda does not inherit the instruction set.
#define CAMSIM_STEP HWY_ATTR __attribute__((always_inline))

HWY_BEFORE_NAMESPACE();
namespace camsim::imaging::HWY_NAMESPACE::lanes {

using namespace hwy::HWY_NAMESPACE;

// No vector is longer than this, so that lines know how much margin they need.
inline constexpr int most_bytes = 64;

inline constexpr CappedTag<std::uint8_t, most_bytes> bytes;
inline constexpr CappedTag<std::int16_t, most_bytes / 2> words;
inline constexpr CappedTag<std::uint16_t, most_bytes / 2> unsigned_words;
inline constexpr CappedTag<std::int32_t, most_bytes / 4> ints;
inline constexpr CappedTag<std::uint32_t, most_bytes / 4> unsigned_ints;

using ByteVector = Vec<decltype(bytes)>;
using Words = Vec<decltype(words)>;
using Ints = Vec<decltype(ints)>;

template <typename Tag>
HWY_INLINE int count_of(Tag tag) {
  return static_cast<int>(Lanes(tag));
}

HWY_INLINE Words all_words(int value) { return Set(words, static_cast<std::int16_t>(value)); }

HWY_INLINE Words word_pairs(int even, int odd) { return OddEven(all_words(odd), all_words(even)); }

/// The sum of the two products in each pair of lanes.
template <typename Tag, typename Vector>
HWY_INLINE Vec<Tag> dot_pairs(Tag tag, Vector values, Vector weights) {
  Vec<Tag> rest = Zero(tag);
  const Vec<Tag> sums = ReorderWidenMulAccumulate(tag, values, weights, Zero(tag), rest);
  return RearrangeToOddPlusEven(sums, rest);
}

/// Pixel by pixel, a * weights[0] + b * weights[1]: for the even pixels, and for the odd ones.
HWY_INLINE Ints dot_even(Words a, Words b, Words weights) {
  return dot_pairs(ints, OddEven(BitCast(words, ShiftLeft<16>(BitCast(ints, b))), a), weights);
}
HWY_INLINE Ints dot_odd(Words a, Words b, Words weights) {
  return dot_pairs(ints, OddEven(b, BitCast(words, ShiftRight<16>(BitCast(ints, a)))), weights);
}

/// The even and the odd pixels as one vector again: of each, the 16 bits from `Bit` up.
template <int Bit = 0>
HWY_INLINE Words joined(Ints even, Ints odd) {
  return OddEven(BitCast(words, ShiftLeft<16 - Bit>(odd)), BitCast(words, ShiftRight<Bit>(even)));
}

// Bytes are worked on as two halves of words, in an order that only `narrowed` knows.
#if HWY_ARCH_X86 && HWY_TARGET != HWY_EMU128
constexpr bool is_odd_pixel(int /*half*/, int lane) { return lane % 2 == 1; }

template <int Half>
HWY_INLINE Words widened(ByteVector values) {
  return BitCast(words, Half == 0 ? InterleaveLower(bytes, values, Zero(bytes))
                                  : InterleaveUpper(bytes, values, Zero(bytes)));
}

// Highway 1.0 cannot pack two vectors of words at once. Without this intrinsic, the MB86S02 takes
// 5% longer for a frame of a photograph, with AVX2 on Zen 2.
// NOLINTBEGIN(portability-simd-intrinsics)
HWY_INLINE ByteVector narrowed(Words first, Words second) {
#if HWY_TARGET <= HWY_AVX3
  return ByteVector{_mm512_packus_epi16(first.raw, second.raw)};
#elif HWY_TARGET == HWY_AVX2
  return ByteVector{_mm256_packus_epi16(first.raw, second.raw)};
#else
  return ByteVector{_mm_packus_epi16(first.raw, second.raw)};
#endif
}
// NOLINTEND(portability-simd-intrinsics)
#else
constexpr bool is_odd_pixel(int half, int /*lane*/) { return half == 1; }

template <int Half>
HWY_INLINE Words widened(ByteVector values) {
  const auto pairs = BitCast(unsigned_words, values);
  return BitCast(words, Half == 0 ? And(pairs, Set(unsigned_words, 0xFF)) : ShiftRight<8>(pairs));
}

HWY_INLINE ByteVector narrowed(Words first, Words second) {
  return BitCast(bytes, Or(Clamp(first, Zero(words), all_words(255)),
                           ShiftLeft<8>(Clamp(second, Zero(words), all_words(255)))));
}
#endif

/// Calls `step` with the half's number as a constant, and limits its results to bytes.
template <typename Step>
HWY_INLINE ByteVector by_halves(const Step& step) {
  return narrowed(step(std::integral_constant<int, 0>()), step(std::integral_constant<int, 1>()));
}

/// The end of a line, with room for a whole vector.
template <typename Value>
class PaddedEnd {
 public:
  HWY_NOINLINE PaddedEnd(Value* end, int count) : end_(end), count_(count) {
    std::copy_n(end, count, copy_);
  }
  PaddedEnd(const PaddedEnd&) = delete;
  ~PaddedEnd() {
    if constexpr (!std::is_const_v<Value>) std::copy_n(copy_, count_, end_);
  }
  Value* data() { return copy_; }

 private:
  Value* end_;
  int count_;
  std::remove_const_t<Value> copy_[most_bytes]{};
};

/// Gives `step` each stretch of `lanes` pixels, and touches nothing past `count`. The last stretch
/// overlaps the one before, so no line may be both read and written. It starts at a multiple of
/// `Period`.
template <int Period = 1, typename Step, typename... Values>
HWY_INLINE void along(int lanes, int count, const Step& step, Values*... lines) {
  const bool overlaps = count >= lanes && count % Period == 0;
  const int whole = overlaps ? count : count - count % lanes;
  // The overlapping stretch takes a second round, which keeps the inner loop tight.
  for (std::ptrdiff_t x = 0; x < whole; x = whole - lanes) {
    do {
      step(lines + x...);
      x += lanes;
    } while (x <= whole - lanes);
    if (x == whole) break;
  }
  if (whole < count) step(PaddedEnd<Values>(lines + whole, count - whole).data()...);
}

/// `along`, for a step that changes the 16-bit values of `line` in place, according to `values`.
template <typename Step, typename Value, typename Changed>
HWY_INLINE void along_in_place(int count, const Step& step, const Value* values, Changed* line) {
  const Rebind<Changed, decltype(words)> tag;
  const int lanes = count_of(tag);
  if (count < lanes) return along(lanes, count, step, values, line);
  const int last = count - lanes;
  const auto untouched = LoadU(tag, line + last);
  for (int x = 0; x < last; x += lanes) step(values + x, line + x);
  StoreU(untouched, tag, line + last);
  step(values + last, line + last);
}

/// Lets `along` take a line that has `Size` values for each pixel.
template <int Size, typename Value>
HWY_INLINE auto* in_groups(Value* line) {
  using Group = std::array<std::remove_const_t<Value>, Size>;
  return reinterpret_cast<std::conditional_t<std::is_const_v<Value>, const Group, Group>*>(line);
}

}  // namespace camsim::imaging::HWY_NAMESPACE::lanes
HWY_AFTER_NAMESPACE();
