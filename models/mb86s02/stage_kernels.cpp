#include "models/mb86s02/stage_kernels.hpp"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/mb86s02/stage_kernels.cpp"
// clang-format off
#include "models/imaging/kernels/dispatch.inc"
#include <hwy/foreach_target.h>
#include "models/imaging/kernels/lanes.inc"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace camsim::mb86s02::kernels::HWY_NAMESPACE {
namespace {

using namespace imaging::HWY_NAMESPACE::lanes;

/// The last vector ends where one of 32 would, and may then overlap the one before.
template <typename Step>
HWY_INLINE void along_line(int count, const Step& step) {
  const int end = (count + 31) / 32 * 32;
  for (int x = 0; x < end; x += count_of(bytes)) step(std::min(x, end - count_of(bytes)));
}

template <int Half>
HWY_INLINE Words load_half(const Byte* from) {
  return widened<Half>(LoadU(bytes, from));
}

void convert(const int* electrons, Converter how, int count, Byte* codes) {
  const Ints gain = Set(ints, how.gain);
  const Ints start = Sub(Set(ints, 32768), Mul(Set(ints, how.black), gain));
  const Rebind<Byte, decltype(words)> narrow;
  const auto step = [&](const int* from, Byte* to) CAMSIM_STEP {
    const auto scaled = [&](int at) CAMSIM_STEP {
      return BitCast(words, Add(Mul(LoadU(ints, from + at), gain), start));
    };
    const Words levels = ConcatOdd(words, scaled(count_of(ints)), scaled(0));
    StoreU(DemoteTo(narrow, SaturatedAdd(levels, all_words(how.pedestal))), narrow, to);
  };
  along(count_of(words), count, step, electrons, codes);
}

/// A gain past 15 bits is taken in two parts.
template <bool Steep>
HWY_INLINE void adjust_by_halves(const Byte* in, LevelCurve even, LevelCurve odd, int count,
                                 Byte* out) {
  const auto gains = [](const LevelCurve& level, bool excess) CAMSIM_STEP {
    const int low = std::min(level.low_gain, INT16_MAX),
              high = std::min(level.high_gain, INT16_MAX);
    return excess ? word_pairs(level.low_gain - low, level.high_gain - high)
                  : word_pairs(low, high);
  };
  along_line(count, [&](int x) CAMSIM_STEP {
    const auto adjusted = [&](auto half) CAMSIM_STEP {
      const LevelCurve& first = is_odd_pixel(half, 0) ? odd : even;
      const LevelCurve& second = is_odd_pixel(half, 1) ? odd : even;
      const Words codes = load_half<half>(in + x);
      const Words to_knee = Min(codes, word_pairs(first.knee, second.knee));
      const Words low = Sub(to_knee, word_pairs(first.black, second.black)),
                  high = Sub(codes, to_knee);
      Ints firsts = Add(dot_even(low, high, gains(first, false)), Set(ints, 2048));
      Ints seconds = Add(dot_odd(low, high, gains(second, false)), Set(ints, 2048));
      if (Steep) {
        firsts = Add(firsts, dot_even(low, high, gains(first, true)));
        seconds = Add(seconds, dot_odd(low, high, gains(second, true)));
      }
      return joined<12>(firsts, seconds);
    };
    StoreU(by_halves(adjusted), bytes, out + x);
  });
}

void adjust_levels(const Byte* in, LevelCurve even, LevelCurve odd, int count, Byte* out) {
  const bool steep =
      std::max({even.low_gain, even.high_gain, odd.low_gain, odd.high_gain}) > INT16_MAX;
  steep ? adjust_by_halves<true>(in, even, odd, count, out)
        : adjust_by_halves<false>(in, even, odd, count, out);
}

void mix(const ColourLine& in, const std::array<Weights, 3>& matrix, int count, ColourLine& out) {
  const std::array from{in[0], in[1], in[2]};
  const std::array to{out[0], out[1], out[2]};
  const std::array<Weights, 3> rows = matrix;  // No store can change a copy.
  along_line(count, [&](int x) CAMSIM_STEP {
    const ByteVector r = LoadU(bytes, from[0] + x), g = LoadU(bytes, from[1] + x);
    const ByteVector b = LoadU(bytes, from[2] + x);
    const auto put = [&](int c) CAMSIM_STEP {
      const auto mixed = [&](auto half) CAMSIM_STEP {
        const Words sum = Add(Add(Mul(widened<half>(r), all_words(rows[c][0])),
                                  Mul(widened<half>(g), all_words(rows[c][1]))),
                              Mul(widened<half>(b), all_words(rows[c][2])));
        return ShiftRight<6>(Add(sum, all_words(32)));
      };
      StoreU(by_halves(mixed), bytes, to[c] + x);
    };
    put(0), put(1), put(2);
  });
}

void sharpen(const Byte* green_above, const ColourLine& line, const Byte* green_below,
             const Weights& gains, int count, ColourLine& out) {
  const std::array from{line[0], line[1], line[2]};
  const std::array to{out[0], out[1], out[2]};
  const Words red = all_words(4 * gains[0]), green = all_words(4 * gains[1]);
  const Words blue = all_words(4 * gains[2]);
  along_line(count, [&](int x) CAMSIM_STEP {
    // 128 times the centre's excess over the mean of its four neighbours.
    const auto edge = [&](auto half) CAMSIM_STEP {
      const Words beside = Add(load_half<half>(from[1] + x - 1), load_half<half>(from[1] + x + 1));
      const Words upright = Add(load_half<half>(green_above + x), load_half<half>(green_below + x));
      return ShiftLeft<5>(Sub(ShiftLeft<2>(load_half<half>(from[1] + x)), Add(beside, upright)));
    };
    const Words first = edge(std::integral_constant<int, 0>());
    const Words second = edge(std::integral_constant<int, 1>());
    const auto put = [&](int c, Words gain) CAMSIM_STEP {
      const auto sharp = [&](auto half) CAMSIM_STEP {
        return Add(load_half<half>(from[c] + x), MulFixedPoint15(half == 0 ? first : second, gain));
      };
      StoreU(by_halves(sharp), bytes, to[c] + x);
    };
    put(0, red), put(1, green), put(2, blue);
  });
}

/// From 2^Bits entries. A shuffle looks up 16 of them, and each higher bit chooses between halves.
template <int Bits, typename Tag>
HWY_INLINE Vec<Tag> entries_at(Tag tag, const std::int8_t* table, Vec<Tag> index) {
  if constexpr (Bits == 4) {
    return TableLookupBytes(LoadDup128(tag, table), And(index, Set(tag, 15)));
  } else {
    const auto bit_on_top = ShiftLeft<8 - Bits>(BitCast(RepartitionToWide<Tag>(), index));
    return IfNegativeThenElse(BitCast(tag, bit_on_top),
                              entries_at<Bits - 1>(tag, table + (1 << (Bits - 1)), index),
                              entries_at<Bits - 1>(tag, table, index));
  }
}

// Most of a picture is dark before gamma, so the part of the table that no value reaches is
// skipped.
void look_up(const GammaTable& table, int count, ColourLine& line) {
  const CappedTag<std::int8_t, 32> tag;
  alignas(16) std::int8_t entries[256];
  std::ranges::copy(table, entries);
  for (int c = 0; c < 3; ++c) {
    auto* values = reinterpret_cast<std::int8_t*>(line[c]);
    for (int x = 0; x < count; x += count_of(tag)) {
      const auto index = LoadU(tag, values + x);
      StoreU(!AllFalse(tag, Lt(index, Zero(tag)))      ? entries_at<8>(tag, entries, index)
             : !AllFalse(tag, Gt(index, Set(tag, 63))) ? entries_at<7>(tag, entries, index)
                                                       : entries_at<6>(tag, entries, index),
             tag, values + x);
    }
  }
}

// Green's weight is 256 and a rest, with which the other terms fit 16 bits.
HWY_INLINE ByteVector luma_of(const Weights& weights, ByteVector r, ByteVector g, ByteVector b) {
  const auto rest = [&](auto half) CAMSIM_STEP {
    const Words sum = Add(Add(Mul(widened<half>(r), all_words(weights[0])),
                              Mul(widened<half>(g), all_words(weights[1] - 256))),
                          Mul(widened<half>(b), all_words(weights[2])));
    return BitCast(words, ShiftRight<8>(BitCast(unsigned_words, sum)));
  };
  return AverageRound(by_halves(rest), g);
}

/// 128 + ((own - other) * other_step, (own - green) * 7) . weights / 2^17, rounded.
HWY_INLINE ByteVector chroma_of(ByteVector own, ByteVector other, ByteVector green, int other_step,
                                Words weights) {
  return by_halves([&](auto half) CAMSIM_STEP {
    const Words a = Mul(Sub(widened<half>(own), widened<half>(other)), all_words(other_step));
    const Words b = Mul(Sub(widened<half>(own), widened<half>(green)), all_words(7));
    const Words twice = joined<16>(dot_even(a, b, weights), dot_odd(a, b, weights));
    return ShiftRight<1>(Add(twice, all_words(257)));
  });
}

// U is 153 (B - R) + 301 (B - G), and V is 58 (R - B) + 301 (R - G). With 3 and 7 taken into the
// differences, the rest of each weight times its gain fits 16 bits.
void encode(const ColourLine& rgb, Encoding how, int count, ColourLine& out) {
  const Words u = word_pairs(153 / 3 * how.u_gain, 301 / 7 * how.u_gain);
  const Words v = word_pairs(58 * how.v_gain, 301 / 7 * how.v_gain);
  const std::array from{rgb[0], rgb[1], rgb[2]};
  const std::array to{out[0], out[1], out[2]};
  along_line(count, [&](int x) CAMSIM_STEP {
    const ByteVector r = LoadU(bytes, from[0] + x), g = LoadU(bytes, from[1] + x);
    const ByteVector b = LoadU(bytes, from[2] + x);
    const ByteVector offset = Set(bytes, static_cast<Byte>(how.luma_offset));
    StoreU(SaturatedAdd(luma_of(how.luma, r, g, b), offset), bytes, to[0] + x);
    StoreU(chroma_of(b, r, g, 3, u), bytes, to[1] + x);
    StoreU(chroma_of(r, b, g, 1, v), bytes, to[2] + x);
  });
}

constexpr Repartition<std::uint64_t, decltype(bytes)> totals;
using Totals = Vec<decltype(totals)>;

HWY_INLINE int total_of(Totals parts) {
  return static_cast<int>(GetLane(SumOfLanes(totals, parts)));
}

/// Gives `step` the start of each vector, and FFh in those of its lanes that count. The last may
/// begin before the line, whose margin then holds its start.
template <typename Step>
HWY_INLINE void over_pixels(int count, const Step& step) {
  const int lanes = count_of(bytes);
  int x = 0;
  for (; x + lanes <= count; x += lanes) step(x, Set(bytes, 0xFF));
  if (x == count) return;
  const int back = std::max(lanes - (count - x) - 31, 0);
  step(x - back, VecFromMask(bytes, AndNot(FirstN(bytes, back), FirstN(bytes, back + count - x))));
}

int sum(const Byte* values, int count) {
  Totals parts = Zero(totals);
  over_pixels(count, [&](int x, ByteVector inside) CAMSIM_STEP {
    parts = Add(parts, SumsOf8(And(LoadU(bytes, values + x), inside)));
  });
  return total_of(parts);
}

ChromaSums sum_chroma(const ColourLine& rgb, int first, int count, WhiteLimits limits) {
  const std::array from{rgb[0] + first, rgb[1] + first, rgb[2] + first};
  Totals all_blue = Zero(totals), all_red = all_blue;
  Totals white_blue = all_blue, white_red = all_blue, white_pixels = all_blue;
  over_pixels(count, [&](int x, ByteVector inside) CAMSIM_STEP {
    const ByteVector r = LoadU(bytes, from[0] + x), b = LoadU(bytes, from[2] + x);
    const ByteVector y = luma_of(full_luma, r, LoadU(bytes, from[1] + x), b);
    const auto beyond = [&](ByteVector colour, int limit) CAMSIM_STEP {
      return SaturatedSub(Or(SaturatedSub(colour, y), SaturatedSub(y, colour)),
                          Set(bytes, static_cast<Byte>(limit)));
    };
    const auto add = [&](ByteVector chosen, Totals& blue, Totals& red) CAMSIM_STEP {
      const Totals luma = SumsOf8(And(y, chosen));
      blue = Add(blue, Sub(SumsOf8(And(b, chosen)), luma));
      red = Add(red, Sub(SumsOf8(And(r, chosen)), luma));
    };
    const ByteVector white =
        IfThenElseZero(Eq(Or(beyond(b, limits.blue), beyond(r, limits.red)), Zero(bytes)), inside);
    add(inside, all_blue, all_red);
    add(white, white_blue, white_red);
    white_pixels = Add(white_pixels, SumsOf8(white));
  });
  return {{total_of(white_blue), total_of(white_red), total_of(white_pixels) / 0xFF},
          {total_of(all_blue), total_of(all_red), count}};
}

/// Rounded once, though every step is a byte: it takes back what rounding each pair has added.
HWY_INLINE ByteVector mean_of_four(ByteVector a, ByteVector b, ByteVector c, ByteVector d) {
  const ByteVector first = AverageRound(a, b), second = AverageRound(c, d);
  const ByteVector excess = And(And(Or(Xor(a, b), Xor(c, d)), Xor(first, second)), Set(bytes, 1));
  return Sub(AverageRound(first, second), excess);
}

/// The sum of each two neighbours, in lanes twice as wide.
template <typename Tag>
HWY_INLINE auto pair_sums(Tag /*tag*/, Vec<Tag> values) {
  constexpr int bits = 8 * sizeof(TFromD<Tag>);
  const RepartitionToWide<Tag> wide;
  const auto pairs = BitCast(wide, values);
  return Add(And(pairs, Set(wide, (1 << bits) - 1)), ShiftRight<bits>(pairs));
}

HWY_INLINE auto sums_of_2x2(const Byte* first, const Byte* second) {
  return Add(pair_sums(bytes, LoadU(bytes, first)), pair_sums(bytes, LoadU(bytes, second)));
}

HWY_INLINE void store_within(CodeLimits limits, ByteVector codes, Byte* to) {
  StoreU(Clamp(codes, Set(bytes, limits.lowest), Set(bytes, limits.highest)), bytes, to);
}

void median_filter(const Byte* in, int count, Byte* out) {
  const auto step = [](auto* before, auto* own, auto* after, Byte* to) CAMSIM_STEP {
    const ByteVector left = LoadU(bytes, before), right = LoadU(bytes, after);
    StoreU(Clamp(LoadU(bytes, own), Min(left, right), Max(left, right)), bytes, to);
  };
  along(count_of(bytes), count, step, in - 2, in, in + 2, out);
}

void demosaic(bool red_row, const Byte* above, const Byte* line, const Byte* below, int count,
              ColourLine& out) {
  const auto on_green = MaskFromVec(BitCast(bytes, all_words(red_row ? 0xFF00 : 0x00FF)));
  // "Near" is the colour, red or blue, that this row has itself.
  const auto step = [&](auto* up_left, auto* up, auto* up_right, auto* before, auto* middle,
                        auto* after, auto* down_left, auto* down, auto* down_right, Byte* near,
                        Byte* green, Byte* far) CAMSIM_STEP {
    const ByteVector left = LoadU(bytes, before), right = LoadU(bytes, after);
    const ByteVector top = LoadU(bytes, up), bottom = LoadU(bytes, down);
    const ByteVector own = LoadU(bytes, middle), cross = mean_of_four(left, right, top, bottom);
    const ByteVector corners = mean_of_four(LoadU(bytes, up_left), LoadU(bytes, up_right),
                                            LoadU(bytes, down_left), LoadU(bytes, down_right));
    StoreU(IfThenElse(on_green, AverageRound(left, right), own), bytes, near);
    StoreU(IfThenElse(on_green, own, cross), bytes, green);
    StoreU(IfThenElse(on_green, AverageRound(top, bottom), corners), bytes, far);
  };
  along<2>(count_of(bytes), count, step, above - 1, above, above + 1, line - 1, line, line + 1,
           below - 1, below, below + 1, out[red_row ? 0 : 2], out[1], out[red_row ? 2 : 0]);
}

void limit_codes(const Byte* in, CodeLimits limits, int count, Byte* out) {
  const auto step = [&](const Byte* from, Byte* to)
                        CAMSIM_STEP { store_within(limits, LoadU(bytes, from), to); };
  along(count_of(bytes), count, step, in, out);
}

void average_2x1(const Byte* in, CodeLimits limits, int count, Byte* out) {
  const auto step = [&](auto* pairs, Byte* to) CAMSIM_STEP {
    ByteVector left, right;
    LoadInterleaved2(bytes, pairs->data(), left, right);
    store_within(limits, AverageRound(left, right), to);
  };
  along(count_of(bytes), count, step, in_groups<2>(in), out);
}

void average_2x2(const Byte* first, const Byte* second, CodeLimits limits, int count, Byte* out) {
  const auto step = [&](auto* a, auto* b, Byte* to) CAMSIM_STEP {
    const auto means = [&](int at) CAMSIM_STEP {
      return BitCast(bytes, ShiftRight<2>(Add(sums_of_2x2(a[at].data(), b[at].data()),
                                              Set(unsigned_words, 2))));
    };
    store_within(limits, ConcatEven(bytes, means(count_of(words)), means(0)), to);
  };
  along(count_of(bytes), count, step, in_groups<2>(first), in_groups<2>(second), out);
}

void average_4x2(const Byte* first, const Byte* second, CodeLimits limits, int count, Byte* out) {
  const auto step = [&](auto* a, auto* b, Byte* to) CAMSIM_STEP {
    const auto sums = [&](int at) CAMSIM_STEP {
      return BitCast(words, pair_sums(unsigned_words, sums_of_2x2(a[at].data(), b[at].data())));
    };
    const auto means = [&](int at) CAMSIM_STEP {
      const Words both = ConcatEven(words, sums(at + count_of(ints)), sums(at));
      return BitCast(bytes, ShiftRight<3>(Add(both, all_words(4))));
    };
    store_within(limits, ConcatEven(bytes, means(count_of(words)), means(0)), to);
  };
  along(count_of(bytes), count, step, in_groups<4>(first), in_groups<4>(second), out);
}

}  // namespace
}  // namespace camsim::mb86s02::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace camsim::mb86s02::kernels {

bool convert(const int* electrons, Converter how, int count, Byte* codes) {
  return CAMSIM_KERNEL(convert)(electrons, how, count, codes), true;
}

bool adjust_levels(const Byte* in, LevelCurve even, LevelCurve odd, int count, Byte* out) {
  return CAMSIM_KERNEL(adjust_levels)(in, even, odd, count, out), true;
}

bool mix(const ColourLine& in, const std::array<Weights, 3>& matrix, int count, ColourLine& out) {
  for (const auto& [red, green, blue] : matrix) {
    const int added = std::max(red, 0) + std::max(green, 0) + std::max(blue, 0);
    if (added > INT8_MAX || red + green + blue - added < INT8_MIN) return false;
  }
  return CAMSIM_KERNEL(mix)(in, matrix, count, out), true;
}

bool sharpen(const Byte* green_above, const ColourLine& line, const Byte* green_below,
             const Weights& gains, int count, ColourLine& out) {
  return CAMSIM_KERNEL(sharpen)(green_above, line, green_below, gains, count, out), true;
}

bool look_up(const GammaTable& table, int count, ColourLine& line) {
  return CAMSIM_KERNEL(look_up)(table, count, line), true;
}

bool encode(const ColourLine& rgb, const Encoding& how, int count, ColourLine& out) {
  return CAMSIM_KERNEL(encode)(rgb, how, count, out), true;
}

bool sum(const Byte* values, int count, int& total) {
  return total = CAMSIM_KERNEL(sum)(values, count), true;
}

bool sum_chroma(const ColourLine& rgb, int first, int count, WhiteLimits limits, ChromaSums& sums) {
  return sums = CAMSIM_KERNEL(sum_chroma)(rgb, first, count, limits), true;
}

void median_filter(const Byte* in, int count, Byte* out) {
  CAMSIM_KERNEL(median_filter)(in, count, out);
}

void demosaic(bool red_row, const Byte* above, const Byte* line, const Byte* below, int count,
              ColourLine& out) {
  CAMSIM_KERNEL(demosaic)(red_row, above, line, below, count, out);
}

void limit_codes(const Byte* in, CodeLimits limits, int count, Byte* out) {
  CAMSIM_KERNEL(limit_codes)(in, limits, count, out);
}

void average_2x1(const Byte* in, CodeLimits limits, int count, Byte* out) {
  CAMSIM_KERNEL(average_2x1)(in, limits, count, out);
}

void average_2x2(const Byte* first, const Byte* second, CodeLimits limits, int count, Byte* out) {
  CAMSIM_KERNEL(average_2x2)(first, second, limits, count, out);
}

void average_4x2(const Byte* first, const Byte* second, CodeLimits limits, int count, Byte* out) {
  CAMSIM_KERNEL(average_4x2)(first, second, limits, count, out);
}

}  // namespace camsim::mb86s02::kernels
#endif
