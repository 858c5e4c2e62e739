#include "models/imaging/kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/imaging/kernels/kernels.cpp"
// clang-format off
#include "models/imaging/kernels/dispatch.inc"
#include <hwy/foreach_target.h>
#include "models/imaging/kernels/lanes.inc"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace camsim::imaging::HWY_NAMESPACE {
namespace {

using namespace lanes;

void mix_channels(const std::array<const std::uint8_t*, 3>& in, const ChannelMix& mix, int count,
                  std::uint8_t* out) {
  const Words red_green = word_pairs(mix.weights[0], mix.weights[1]);
  const Words even_blue = word_pairs(mix.weights[2], 0), odd_blue = word_pairs(0, mix.weights[2]);
  const Ints factor = Set(ints, mix.factor),
             start = Set(ints, (2 * mix.offset + 1) << (mix.bits - 1));
  const int bits = mix.bits;
  const auto level = [&](Ints sum) CAMSIM_STEP {
    return Clamp(ShiftRightSame(Add(Mul(sum, factor), start), bits), Zero(ints), Set(ints, 255));
  };
  const auto step = [&](auto* red, auto* green, auto* blue, std::uint8_t* to) CAMSIM_STEP {
    const auto mixed = [&](auto half) CAMSIM_STEP {
      const Words r = widened<half>(LoadU(bytes, red)), g = widened<half>(LoadU(bytes, green));
      const Words b = widened<half>(LoadU(bytes, blue));
      return joined(level(Add(dot_even(r, g, red_green), dot_pairs(ints, b, even_blue))),
                    level(Add(dot_odd(r, g, red_green), dot_pairs(ints, b, odd_blue))));
    };
    StoreU(by_halves(mixed), bytes, to);
  };
  along(count_of(bytes), count, step, in[0], in[1], in[2], out);
}

// The gain is a whole number and a fraction. Past `reach` the index is at a limit anyway.
void scale_to_indices(const std::int16_t* in, int gain, int last, int count, std::int16_t* out) {
  const int whole = gain >> 10;
  const int reach = whole == 0 ? INT16_MAX : INT16_MAX / whole;
  const Words times = all_words(whole), fraction = all_words((gain & 1023) << 5);
  const Words highest = all_words(reach), lowest = all_words(-reach), top = all_words(last);
  const auto step = [&](const std::int16_t* from, std::int16_t* to) CAMSIM_STEP {
    const Words values = Clamp(LoadU(words, from), lowest, highest);
    const Words index = SaturatedAdd(Mul(values, times), MulFixedPoint15(values, fraction));
    StoreU(Clamp(index, Zero(words), top), words, to);
  };
  along(count_of(words), count, step, in, out);
}

void shift_to_indices(const int* in, int offset, int bits, int last, int count, Word* out) {
  const Ints start = Set(ints, offset + (1 << bits) / 2);
  const auto step = [&](const int* from, Word* to) CAMSIM_STEP {
    const auto shifted = [&](int at) CAMSIM_STEP {
      const Ints index = ShiftRightSame(Add(LoadU(ints, from + at), start), bits);
      return BitCast(words, Clamp(index, Zero(ints), Set(ints, last)));
    };
    StoreU(ConcatEven(words, shifted(count_of(ints)), shifted(0)), words, to);
  };
  along(count_of(words), count, step, in, out);
}

// Loading entries one by one into a vector is faster than a gather instruction.
template <typename Entry>
void look_up_each(const Word* in, const Entry* table, int count, Word* out) {
  using Eight = Word __attribute__((vector_size(16)));
  const auto entry = [=](int x) CAMSIM_STEP { return word(table[in[x]]); };
  int x = 0;
  for (; x + 8 <= count; x += 8) {
    const Eight eight{entry(x),     entry(x + 1), entry(x + 2), entry(x + 3),
                      entry(x + 4), entry(x + 5), entry(x + 6), entry(x + 7)};
    __builtin_memcpy(out + x, &eight, sizeof eight);
  }
  for (; x < count; ++x) out[x] = entry(x);
}

/// For the gains and tables that the 16 bits of `scale_to_indices` cannot hold.
template <typename Entry>
void look_up_widely_scaled(const Word* in, int gain, const Entry* table, int last, int count,
                           Word* out) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x)
    out[x] = word(table[limit(scale_down(in[x] * gain, 10), 0, last)]);
}

void zip_bytes(const std::uint8_t* first, const std::uint8_t* second, int count,
               std::uint8_t* out) {
  const auto step = [](auto* a, auto* b, auto* to) CAMSIM_STEP {
    StoreInterleaved2(LoadU(bytes, a), LoadU(bytes, b), bytes, to->data());
  };
  along(count_of(bytes), count, step, first, second, in_groups<2>(out));
}

void average_bytes(const std::uint8_t* first, const std::uint8_t* second, int count,
                   std::uint8_t* out) {
  const auto step = [](auto* a, auto* b, auto* to) CAMSIM_STEP {
    StoreU(AverageRound(LoadU(bytes, a), LoadU(bytes, b)), bytes, to);
  };
  along(count_of(bytes), count, step, first, second, out);
}

template <typename Value>
void add_to_sums(const Value* values, int count, int* sums) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) sums[x] += values[x];
}

}  // namespace
}  // namespace camsim::imaging::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace camsim::imaging {

void mix_channels(const std::array<const std::uint8_t*, 3>& in, const ChannelMix& mix, int count,
                  std::uint8_t* out) {
  CAMSIM_KERNEL(mix_channels)(in, mix, count, out);
}

void look_up_in_place(const std::array<std::uint8_t, 256>& table, int count, std::uint8_t* values) {
  for (int x = 0; x < count; ++x) values[x] = table[values[x]];
}

namespace {

template <typename Entry>
void look_up_each_scaled(const std::int16_t* in, int gain, std::span<const Entry> table, int count,
                         std::int16_t* out) {
  const int last = static_cast<int>(table.size()) - 1;
  if (last > INT16_MAX / 2 || gain < 0)
    return CAMSIM_KERNEL(look_up_widely_scaled<Entry>)(in, gain, table.data(), last, count, out);
  CAMSIM_KERNEL(scale_to_indices)(in, gain, last, count, out);
  CAMSIM_KERNEL(look_up_each<Entry>)(out, table.data(), count, out);
}

}  // namespace

void look_up_words(const std::int16_t* in, std::span<const int> table, int count,
                   std::int16_t* out) {
  CAMSIM_KERNEL(look_up_each<int>)(in, table.data(), count, out);
}

void look_up_words(const std::int16_t* in, const WordTable& table, int count, std::int16_t* out) {
  CAMSIM_KERNEL(look_up_each<Word>)(in, table.data(), count, out);
}

void look_up_around(const Word* in, const Word* table, int count, Word* out) {
  CAMSIM_KERNEL(look_up_each<Word>)(in, table + (1 << 15), count, out);
}

void look_up_scaled(const std::int16_t* in, int gain, std::span<const int> table, int count,
                    std::int16_t* out) {
  look_up_each_scaled(in, gain, table, count, out);
}

void look_up_scaled(const std::int16_t* in, int gain, const WordTable& table, int count,
                    std::int16_t* out) {
  look_up_each_scaled(in, gain, std::span(table), count, out);
}

void look_up_shifted(const int* in, int offset, int bits, const WordTable& table, int count,
                     Word* out) {
  CAMSIM_KERNEL(shift_to_indices)(in, offset, bits, static_cast<int>(table.size()) - 1, count, out);
  look_up_words(out, table, count, out);
}

void zip_bytes(const std::uint8_t* first, const std::uint8_t* second, int count,
               std::uint8_t* out) {
  CAMSIM_KERNEL(zip_bytes)(first, second, count, out);
}

void average_bytes(const std::uint8_t* first, const std::uint8_t* second, int count,
                   std::uint8_t* out) {
  CAMSIM_KERNEL(average_bytes)(first, second, count, out);
}

void add_to_sums(const Word* values, int count, int* sums) {
  CAMSIM_KERNEL(add_to_sums<Word>)(values, count, sums);
}

void add_to_sums(const std::uint16_t* values, int count, int* sums) {
  CAMSIM_KERNEL(add_to_sums<std::uint16_t>)(values, count, sums);
}

void add_to_sums(const int* values, int count, int* sums) {
  CAMSIM_KERNEL(add_to_sums<int>)(values, count, sums);
}

}  // namespace camsim::imaging
#endif
