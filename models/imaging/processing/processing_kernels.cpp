#include "models/imaging/processing/processing_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/imaging/processing/processing_kernels.cpp"
// clang-format off
#include "models/imaging/kernels/dispatch.inc"
#include <hwy/foreach_target.h>
#include "models/imaging/kernels/lanes.inc"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace camsim::imaging::HWY_NAMESPACE {
namespace {

using namespace lanes;

HWY_INLINE Words load(const Word* from) { return LoadU(words, from); }

HWY_INLINE Words within(Words values, int magnitude) {
  return Clamp(values, all_words(-magnitude), all_words(magnitude));
}

/// (a * a_weight + b * b_weight) / 2^Bits, rounded, from the halves of the two products. That is as
/// quick as `dot_even` and `dot_odd`, and several times quicker on the portable target.
template <int Bits>
HWY_INLINE Words weighted_sum(Words a, Words a_weight, Words b, Words b_weight) {
  const auto low_a = BitCast(unsigned_words, Mul(a, a_weight));
  const auto low_b = BitCast(unsigned_words, Mul(b, b_weight));
  const auto fraction = Set(unsigned_words, (1 << Bits) - 1);
  const auto fractions =
      Add(Add(And(low_a, fraction), And(low_b, fraction)), Set(unsigned_words, 1 << (Bits - 1)));
  const auto low =
      Add(Add(ShiftRight<Bits>(low_a), ShiftRight<Bits>(low_b)), ShiftRight<Bits>(fractions));
  const Words high = Add(MulHigh(a, a_weight), MulHigh(b, b_weight));
  return Add(ShiftLeft<16 - Bits>(high), BitCast(words, low));
}

/// `IfVecThenElse` without the branches that it has on the portable target.
HWY_INLINE Words by_bits(Words mask, Words yes, Words no) {
  return Xor(no, And(mask, Xor(yes, no)));
}

/// The matrices are a copy, which no store can change.
template <bool QuadrantsDiffer>
HWY_INLINE void mix_by_quadrant(const PrimaryLine& in, std::array<DifferenceMatrix, 4> matrices,
                                int count, Word* blue, Word* red) {
  const auto step = [&](auto* from_red, auto* from_green, auto* from_blue, Word* to_blue,
                        Word* to_red) CAMSIM_STEP {
    const Words r = load(from_red), g = load(from_green), b = load(from_blue);
    const Words less_red = VecFromMask(words, Lt(r, g)), less_blue = VecFromMask(words, Lt(b, g));
    const auto weight = [&](auto row, int column) CAMSIM_STEP {
      const auto of = [&](int quadrant)
                          CAMSIM_STEP { return Set(words, (matrices[quadrant].*row)[column]); };
      if (!QuadrantsDiffer) return of(0);
      return by_bits(less_red, by_bits(less_blue, of(2), of(3)), by_bits(less_blue, of(1), of(0)));
    };
    const auto mixed = [&](auto row) CAMSIM_STEP {
      return weighted_sum<10>(Sub(r, g), weight(row, 0), Sub(b, g), weight(row, 1));
    };
    StoreU(mixed(&DifferenceMatrix::blue), words, to_blue);
    StoreU(mixed(&DifferenceMatrix::red), words, to_red);
  };
  along(count_of(words), count, step, in.red.data(), in.green.data(), in.blue.data(), blue, red);
}

void add_lines(const Word* first, const Word* second, int count, Word* out) {
  const auto step = [](auto* a, auto* b, Word* to)
                        CAMSIM_STEP { StoreU(Add(load(a), load(b)), words, to); };
  along(count_of(words), count, step, first, second, out);
}

void sharpen_luma(const SignalLine& above, const SignalLine& line, const SignalLine& below,
                  const Aperture& aperture, SignalLine& out) {
  const Words fine = all_words(aperture.fine), coarse = all_words(aperture.coarse);
  const Words vertical = all_words(aperture.vertical), gain = all_words(aperture.gain * 256);
  const Words enhancement = all_words(aperture.enhancement);
  const int vertical_slice = aperture.vertical_slice, slice = aperture.slice;
  const auto step = [&](auto* up, auto* down, auto* far_left, auto* left, auto* middle, auto* right,
                        auto* far_right, Word* to) CAMSIM_STEP {
    const Words y = load(middle);
    const auto bend = [&](const Word* before, const Word* after) CAMSIM_STEP {
      return within(Sub(Sub(Add(y, y), load(before)), load(after)), 2 * standard_level - 1);
    };
    const Words across =
        ShiftRight<3>(Add(Mul(bend(left, right), fine), Mul(bend(far_left, far_right), coarse)));
    const Words upright = ShiftRight<5>(Mul(bend(up, down), vertical));
    const Words detail = Sub(Add(across, upright), within(upright, vertical_slice));
    const Words faint = within(detail, slice);
    const Words strong = MulHigh(ShiftLeft<3>(within(Sub(detail, faint), INT16_MAX / 8)), gain);
    const Words level = Add(Add(y, strong), ShiftRight<1>(Mul(faint, enhancement)));
    StoreU(Clamp(level, Zero(words), all_words(signal_levels - 1)), words, to);
  };
  const Word* y = line.data();
  along(count_of(words), line.width(), step, above.data(), below.data(), y - 2, y - 1, y, y + 1,
        y + 2, out.data());
}

void split_pairs(const SignalLine& in, std::array<int, 2> clip, SignalLine& s1, SignalLine& s2) {
  const Words highest = word_pairs(clip[0], clip[1]);
  const auto step = [&](auto* pairs, Word* first, Word* second) CAMSIM_STEP {
    const Words low = Min(load(pairs->data()), highest);
    const Words high = Min(load(pairs[count_of(ints)].data()), highest);
    StoreU(ConcatEven(words, high, low), words, first);
    StoreU(ConcatOdd(words, high, low), words, second);
  };
  along(count_of(words), s1.width(), step, in_groups<2>(in.data()), s1.data(), s2.data());
}

void filter_pairs(const SignalLine& s1, const SignalLine& s2, int sign, ChromaLine& out) {
  // (4 middle + 3 inner + outer) / 8, rounded, in steps that fit 16 bits.
  const auto low_pass = [](Words middle, Words inner, Words outer) CAMSIM_STEP {
    const Words twice = Add(Add(middle, inner), ShiftRight<2>(Sub(outer, inner)));
    return ShiftRight<1>(Add(twice, all_words(1)));
  };
  // Both filters centre on the middle of the pair, or an edge in brightness would look coloured.
  const auto step = [&](auto* s1_left, auto* s1_here, auto* s1_right, auto* s2_left, auto* s2_here,
                        auto* s2_right, Word* sum, Word* difference) CAMSIM_STEP {
    const auto filtered = [&](const auto& of) CAMSIM_STEP {
      return low_pass(of(load(s2_here), load(s1_here)), of(load(s2_left), load(s1_right)),
                      of(load(s2_right), load(s1_left)));
    };
    const Words sums = filtered([](Words a, Words b) CAMSIM_STEP { return Add(a, b); });
    const Words differences =
        filtered([&](Words a, Words b) CAMSIM_STEP { return Mul(Sub(a, b), all_words(sign)); });
    StoreU(sums, words, sum);
    StoreU(differences, words, difference);
  };
  const Word *first = s1.data(), *second = s2.data();
  along(count_of(words), s1.width(), step, first - 1, first, first + 1, second - 1, second,
        second + 1, out.sum.data(), out.difference.data());
}

void separate_primaries(bool cr_line, const ChromaLine& above, const ChromaLine& line,
                        const ChromaLine& below, const ChromaSettings& settings, PrimaryLine& out) {
  const Words red_y = all_words(settings.red_y), red_c = all_words(settings.red_c);
  const Words blue_y = all_words(settings.blue_y), blue_c = all_words(settings.blue_c);
  const auto step = [&](auto* up, auto* middle, auto* down, auto* own, auto* other_up,
                        auto* other_down, Word* y, Word* red, Word* green, Word* blue) CAMSIM_STEP {
    // All in halves.
    const Words luma = ShiftRight<1>(Add(Add(load(up), load(down)), ShiftLeft<1>(load(middle))));
    const Words here = ShiftLeft<1>(load(own)), around = Add(load(other_up), load(other_down));
    const Words cr = cr_line ? here : around, cb = cr_line ? around : here;
    StoreU(ShiftRight<1>(luma), words, y);
    StoreU(Add(cr, weighted_sum<8>(luma, red_y, cb, red_c)), words, red);
    StoreU(ShiftRight<1>(Sub(Sub(luma, here), around)), words, green);
    StoreU(Add(cb, weighted_sum<8>(luma, blue_y, cr, blue_c)), words, blue);
  };
  along(count_of(words), out.y.width(), step, above.sum.data(), line.sum.data(), below.sum.data(),
        line.difference.data(), above.difference.data(), below.difference.data(), out.y.data(),
        out.red.data(), out.green.data(), out.blue.data());
}

void mix_differences(const PrimaryLine& in, const std::array<DifferenceMatrix, 4>& matrices,
                     int count, Word* blue, Word* red) {
  if (std::ranges::count(matrices, matrices[0]) == 4)
    return mix_by_quadrant<false>(in, matrices, count, blue, red);
  mix_by_quadrant<true>(in, matrices, count, blue, red);
}

void find_false_colour(const SignalLine& above, const SignalLine& line, const SignalLine& below,
                       const FalseColour& rules, SignalLine& quarters_kept) {
  constexpr int hard_edge = standard_level / 3;
  constexpr int never_passed = INT16_MAX;
  const Words in_line = all_words(rules.line_edges ? hard_edge : never_passed);
  const Words in_neighbours = all_words(rules.neighbour_edges ? 2 * hard_edge : never_passed);
  const Words upright = all_words(rules.upright_edges ? hard_edge : never_passed);
  const Words highlight = all_words(least(rules.highlight_threshold, never_passed));
  const Words steep = all_words(least(rules.step_threshold, never_passed));
  const Words highlight_quarters = all_words(rules.highlight_quarters);
  const Words step_quarters = all_words(rules.step_quarters), four = all_words(4);
  const auto step = [&](auto* up_left, auto* up, auto* up_right, auto* left, auto* middle,
                        auto* right, auto* down_left, auto* down, auto* down_right,
                        Word* to) CAMSIM_STEP {
    const Words y = load(middle);
    const Words rise = Abs(Sub(Sub(Add(y, y), load(up)), load(down)));
    const Words edge = Abs(Sub(load(right), load(left)));
    const Words edges_around =
        Abs(Sub(Add(load(up_right), load(down_right)), Add(load(up_left), load(down_left))));
    const Words lost = Add(IfThenElseZero(Gt(y, highlight), highlight_quarters),
                           IfThenElseZero(Gt(rise, steep), step_quarters));
    const auto hard = Or(Or(Gt(rise, upright), Gt(edge, in_line)), Gt(edges_around, in_neighbours));
    StoreU(IfThenZeroElse(hard, Max(Sub(four, lost), Zero(words))), words, to);
  };
  const Word *up = above.data(), *y = line.data(), *down = below.data();
  along(count_of(words), line.width(), step, up - 1, up, up + 1, y - 1, y, y + 1, down - 1, down,
        down + 1, quarters_kept.data());
}

void keep_quarters(const Word* quarters, int count, Word* colour) {
  const auto step = [](const Word* kept, Word* to) CAMSIM_STEP {
    StoreU(ShiftRight<2>(Add(Mul(within(load(to), 8000), load(kept)), all_words(2))), words, to);
  };
  along_in_place(count, step, quarters, colour);
}

PrimarySums sum_primaries(const PrimaryLine& line, int darkest, int brightest) {
  const Word *y = line.y.data(), *red = line.red.data();
  const Word *green = line.green.data(), *blue = line.blue.data();
  int r = 0, g = 0, b = 0, pixels = 0;
  for (int x = 0; x < line.y.width(); ++x) {
    const int chosen = -static_cast<int>(limit(y[x], darkest, brightest) == y[x]);
    r += red[x] & chosen;
    g += green[x] & chosen;
    b += blue[x] & chosen;
    pixels -= chosen;
  }
  return {{r, g, b}, pixels};
}

int sum_squared_steps(const Word* first, const Word* second, int count) {
  int sum = 0;
  for (int x = 0; x < count; ++x) {
    const int step = limit(second[x] - first[x], -2047, 2047);
    sum += step * step;
  }
  return sum;
}

int sum_words(const Word* values, int count) {
  int sum = 0;
  for (int x = 0; x < count; ++x) sum += values[x];
  return sum;
}

int sum_above_black(const int* values, int black, int ceiling, int count) {
  int sum = 0;
  for (int x = 0; x < count; ++x) sum += least(values[x] - black, ceiling);
  return sum;
}

int count_peaks(const SignalLine& line, int threshold) {
  const Word* pixels = line.data();
  int peaks = 0;
  for (int x = 0; x < line.width(); ++x)
    peaks += pixels[x] - most(pixels[x - 2], pixels[x + 2]) > threshold ? 1 : 0;
  return peaks;
}

}  // namespace
}  // namespace camsim::imaging::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace camsim::imaging {

void add_lines(const Word* first, const Word* second, int count, Word* out) {
  CAMSIM_KERNEL(add_lines)(first, second, count, out);
}

void sharpen_luma(const SignalLine& above, const SignalLine& line, const SignalLine& below,
                  const Aperture& aperture, SignalLine& out) {
  CAMSIM_KERNEL(sharpen_luma)(above, line, below, aperture, out);
}

void split_pairs(const SignalLine& in, std::array<int, 2> clip, SignalLine& s1, SignalLine& s2) {
  CAMSIM_KERNEL(split_pairs)(in, clip, s1, s2);
}

void filter_pairs(const SignalLine& s1, const SignalLine& s2, int sign, ChromaLine& out) {
  CAMSIM_KERNEL(filter_pairs)(s1, s2, sign, out);
}

void separate_primaries(bool cr_line, const ChromaLine& above, const ChromaLine& line,
                        const ChromaLine& below, const ChromaSettings& settings, PrimaryLine& out) {
  CAMSIM_KERNEL(separate_primaries)(cr_line, above, line, below, settings, out);
}

void mix_differences(const PrimaryLine& in, const std::array<DifferenceMatrix, 4>& matrices,
                     int count, Word* blue, Word* red) {
  CAMSIM_KERNEL(mix_differences)(in, matrices, count, blue, red);
}

void find_false_colour(const SignalLine& above, const SignalLine& line, const SignalLine& below,
                       const FalseColour& rules, SignalLine& quarters_kept) {
  CAMSIM_KERNEL(find_false_colour)(above, line, below, rules, quarters_kept);
}

void keep_quarters(const Word* quarters, int count, Word* colour) {
  CAMSIM_KERNEL(keep_quarters)(quarters, count, colour);
}

PrimarySums sum_primaries(const PrimaryLine& line, int darkest, int brightest) {
  return CAMSIM_KERNEL(sum_primaries)(line, darkest, brightest);
}

int sum_squared_steps(const Word* first, const Word* second, int count) {
  return CAMSIM_KERNEL(sum_squared_steps)(first, second, count);
}

int sum_words(const Word* values, int count) { return CAMSIM_KERNEL(sum_words)(values, count); }

int sum_above_black(const int* values, int black, int ceiling, int count) {
  return CAMSIM_KERNEL(sum_above_black)(values, black, ceiling, count);
}

int count_peaks(const SignalLine& line, int threshold) {
  return CAMSIM_KERNEL(count_peaks)(line, threshold);
}

}  // namespace camsim::imaging
#endif
