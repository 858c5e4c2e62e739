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

// Loading entries one by one into a vector is faster than a gather instruction.
template <typename Entry>
void look_up_each(const std::int16_t* in, const Entry* table, int count, std::int16_t* out) {
  using Eight = std::int16_t __attribute__((vector_size(16)));
  vectorised([=] {
    const auto entry = [=](int x) { return word(table[in[x]]); };
    int x = 0;
    for (; x + 8 <= count; x += 8) {
      const Eight eight{entry(x),     entry(x + 1), entry(x + 2), entry(x + 3),
                        entry(x + 4), entry(x + 5), entry(x + 6), entry(x + 7)};
      __builtin_memcpy(out + x, &eight, sizeof eight);
    }
    for (; x < count; ++x) out[x] = entry(x);
  });
}

template <typename Entry>
void look_up_each_scaled(const std::int16_t* in, int gain, std::span<const Entry> table, int count,
                         std::int16_t* out) {
  const int last = static_cast<int>(table.size()) - 1;
  if (last > INT16_MAX / 2 || gain < 0) {
    return for_each_pixel(
        count, [=](int x) { out[x] = word(table[limit(scale_down(in[x] * gain, 10), 0, last)]); });
  }
  CAMSIM_KERNEL(scale_to_indices)(in, gain, last, count, out);
  look_up_each(out, table.data(), count, out);
}

}  // namespace

void look_up_words(const std::int16_t* in, std::span<const int> table, int count,
                   std::int16_t* out) {
  look_up_each(in, table.data(), count, out);
}

void look_up_words(const std::int16_t* in, const WordTable& table, int count, std::int16_t* out) {
  look_up_each(in, table.data(), count, out);
}

void look_up_scaled(const std::int16_t* in, int gain, std::span<const int> table, int count,
                    std::int16_t* out) {
  look_up_each_scaled(in, gain, table, count, out);
}

void look_up_scaled(const std::int16_t* in, int gain, const WordTable& table, int count,
                    std::int16_t* out) {
  look_up_each_scaled(in, gain, std::span(table), count, out);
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

}  // namespace camsim::imaging
#endif
