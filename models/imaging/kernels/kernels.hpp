// Hot loops on lines of pixels, which belong to no one stage. In every file of kernels, `count` is
// the number of pixels, and an output may not overlap an input unless the function says so.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "models/imaging/kernels/deprecated.hpp"  // Programs for 0.3.0 expect it with this header.
#include "models/imaging/kernels/simd.hpp"
#include "models/imaging/scene/scene.hpp"

namespace camsim::imaging {

/// `Line::extend`, for stages that look no more than two pixels past the ends.
inline void extend_by_two(Line<Word>& line, int period = 1) {
  Word* first = line.data();
  Word* last = first + line.width() - 1;
  for (const int n : {1, 2}) first[-n] = first[period - n], last[n] = last[n - period];
}

/// Interleaves two lines into 2 * `count` bytes: first[0], second[0], first[1] and so on.
void zip_bytes(const std::uint8_t* first, const std::uint8_t* second, int count, std::uint8_t* out);
/// out = (first + second) / 2, rounded up.
void average_bytes(const std::uint8_t* first, const std::uint8_t* second, int count,
                   std::uint8_t* out);

/// sums[x] += values[x], for each pixel.
void add_to_sums(const Word* values, int count, int* sums);
void add_to_sums(const std::uint16_t* values, int count, int* sums);
void add_to_sums(const int* values, int count, int* sums);

/// One row of a colour matrix: offset + factor * (weights . in) / 2^bits.
struct ChannelMix {
  std::array<int, 3> weights;  ///< Each fits 16 bits.
  int factor;
  int offset;
  int bits;
};

/// Applies `mix` to three channels. The result is rounded, and limited to a byte.
void mix_channels(const std::array<const std::uint8_t*, 3>& in, const ChannelMix& mix, int count,
                  std::uint8_t* out);

/// values = table[values].
void look_up_in_place(const std::array<std::uint8_t, 256>& table, int count, std::uint8_t* values);

/// A table of 16-bit entries, in which look-ups are quicker than in one of `int`.
using WordTable = std::vector<std::int16_t>;

/// out = table[in], with every index in range and every entry within 16 bits. `out` may be `in`.
void look_up_words(const std::int16_t* in, std::span<const int> table, int count,
                   std::int16_t* out);
void look_up_words(const std::int16_t* in, const WordTable& table, int count, std::int16_t* out);

/// `look_up_words` for a table of 2^16 entries, whose indices are less 2^15.
void look_up_around(const Word* in, const Word* table, int count, Word* out);

/// out = table[in * gain / 1024], with the index rounded, and limited to the table. The gain and
/// the entries fit 16 bits.
void look_up_scaled(const std::int16_t* in, int gain, std::span<const int> table, int count,
                    std::int16_t* out);
void look_up_scaled(const std::int16_t* in, int gain, const WordTable& table, int count,
                    std::int16_t* out);

/// out = table[(in + offset) / 2^bits], with the index rounded, and limited to the table, which
/// has at most 2^15 entries.
void look_up_shifted(const int* in, int offset, int bits, const WordTable& table, int count,
                     Word* out);

// The rest belongs with sensor/charge_kernels.hpp, and is declared here for programs that expect
// it.

/// The weights of red, green and blue, for even and for odd columns. Each is under 2^15.
using ColumnWeights = std::array<std::array<std::uint32_t, 3>, 2>;

/// out = (weights . scene) / 2^bits, rounded, and at most `ceiling`.
void weigh_colours(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                   int count, int* out);

/// A photodiode's overflow drain takes the electrons between `well` and `drained`; of those past
/// that, an eighth gets by into the vertical register.
struct Overflow {
  int well;
  int drained;

  bool operator==(const Overflow&) const = default;
};

/// packets += from, where a packet stops at FFFFh electrons.
void merge_packets(const std::uint16_t* from, int count, std::uint16_t* packets);

/// Adds to `packets` what `overflow` leaves of electrons + dark. A packet stops at FFFFh electrons.
void add_to_packets(const int* electrons, int dark, Overflow overflow, int count,
                    std::uint16_t* packets);

}  // namespace camsim::imaging
