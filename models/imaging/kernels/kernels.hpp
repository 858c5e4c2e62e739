// 16-bit arithmetic that vectorises, and the hot loops for which a compiler does not find the right
// instructions.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <span>

#include "models/imaging/kernels/simd.hpp"
#include "models/imaging/scene/scene.hpp"

namespace camsim::imaging {

/// Unlike `limit`, this keeps a loop over bytes from being widened.
constexpr std::uint8_t limit_byte(std::uint8_t value, std::uint8_t low, std::uint8_t high) {
  const std::uint8_t raised = value < low ? low : value;
  return raised < high ? raised : high;
}

// And these keep one over 16-bit values.
using Word = std::int16_t;
constexpr Word word(int value) { return static_cast<Word>(value); }
constexpr Word limit_word(Word value, Word magnitude) {
  const Word raised = value < word(-magnitude) ? word(-magnitude) : value;
  return raised < magnitude ? raised : magnitude;
}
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

/// For a body that may run twice for a pixel. The last 32 are done as one more whole vector, since
/// on a short line the few left over would take as long as all the others.
template <typename Body>
[[gnu::always_inline]] inline void for_each_pixel_overlapping(int count, Body body) {
  constexpr int vector = 32;
  if (count < vector) return for_each_pixel(count, body);
  vectorised([=] {
    detail::loop(count - count % vector, body);
    if (count % vector != 0) detail::loop(vector, [=](int x) { body(count - vector + x); });
  });
}

/// `Line::extend`, for stages that look no more than two pixels past the ends.
inline void extend_by_two(Line<Word>& line, int period = 1) {
  Word* first = line.data();
  Word* last = first + line.width() - 1;
  for (const int n : {1, 2}) first[-n] = first[period - n], last[n] = last[n - period];
}

/// `count` of each, in turns.
void zip_bytes(const std::uint8_t* first, const std::uint8_t* second, int count, std::uint8_t* out);
void average_bytes(const std::uint8_t* first, const std::uint8_t* second, int count,
                   std::uint8_t* out);

/// out = offset + factor * (weights . in) / 2^bits, rounded and limited to a byte.
struct ChannelMix {
  std::array<int, 3> weights;  ///< Each fits 16 bits.
  int factor;
  int offset;
  int bits;
};

void mix_channels(const std::array<const std::uint8_t*, 3>& in, const ChannelMix& mix, int count,
                  std::uint8_t* out);

void look_up_in_place(const std::array<std::uint8_t, 256>& table, int count, std::uint8_t* values);

/// out = table[in], with every index in range and every entry within 16 bits. `out` may be `in`.
void look_up_words(const std::int16_t* in, std::span<const int> table, int count,
                   std::int16_t* out);

/// out = table[in * gain / 1024], with the index rounded and limited. The gain fits 16 bits, and
/// `out` is not `in`.
void look_up_scaled(const std::int16_t* in, int gain, std::span<const int> table, int count,
                    std::int16_t* out);

/// The same two for a table of half the size, which is quicker.
using WordTable = std::vector<std::int16_t>;
void look_up_words(const std::int16_t* in, const WordTable& table, int count, std::int16_t* out);
void look_up_scaled(const std::int16_t* in, int gain, const WordTable& table, int count,
                    std::int16_t* out);

/// For even and odd columns; each is under 2^15.
using ColumnWeights = std::array<std::array<std::uint32_t, 3>, 2>;

/// out = (weights . scene) / 2^bits, rounded, and at most `ceiling`.
void weigh_colours(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                   int count, int* out);

/// A photodiode's overflow drain takes what lies between `well` and `drained`; past that, an
/// eighth gets by into the vertical register.
struct Overflow {
  int well;
  int drained;

  bool operator==(const Overflow&) const = default;
};

/// Adds packets to packets, which stop at FFFFh.
void merge_packets(const std::uint16_t* from, int count, std::uint16_t* packets);

/// Adds what photodiodes deliver of `electrons` and `dark` to packets, which stop at FFFFh.
void add_to_packets(const int* electrons, int dark, Overflow overflow, int count,
                    std::uint16_t* packets);

}  // namespace camsim::imaging
