#include "models/imaging/scene/box_filter.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/imaging/scene/box_filter.cpp"
// clang-format off
#include "models/imaging/kernels/dispatch.inc"
#include <hwy/foreach_target.h>
#include "models/imaging/kernels/lanes.inc"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace camsim::imaging::HWY_NAMESPACE {
namespace {

using namespace lanes;

/// sums * reciprocals / 2^32, rounded.
template <typename Tag>
HWY_INLINE Vec<Tag> means_of(Tag tag, Vec<Tag> sums, Vec<Tag> reciprocals) {
  const RepartitionToWide<Tag> wide;
  const auto down = [&](Vec<Tag> pairs)
                        CAMSIM_STEP { return BitCast(tag, ShiftRight<32>(BitCast(wide, pairs))); };
  const auto product = [&](Vec<Tag> a, Vec<Tag> b) CAMSIM_STEP {
    return BitCast(tag, Add(MulEven(a, b), Set(wide, 1U << 31)));
  };
  return OddEven(product(down(sums), down(reciprocals)), down(product(sums, reciprocals)));
}

void accumulate_means(const std::uint32_t* sums, std::uint32_t reciprocal, int count,
                      std::uint32_t* running) {
  const auto mean = [&](const std::uint32_t* from, std::uint32_t* to) CAMSIM_STEP {
    StoreU(means_of(unsigned_ints, LoadU(unsigned_ints, from), Set(unsigned_ints, reciprocal)),
           unsigned_ints, to);
  };
  running[0] = 0;
  along(count_of(ints), count, mean, sums, running + 1);

  const FixedTag<std::uint32_t, 4> four;
  auto before = Zero(four);
  int x = 1;
  for (; x + 3 <= count; x += 4) {
    auto totals = LoadU(four, running + x);
    totals = Add(totals, ShiftLeftLanes<1>(four, totals));
    totals = Add(totals, ShiftLeftLanes<2>(four, totals));
    StoreU(Add(totals, before), four, running + x);
    before = Add(before, Broadcast<3>(totals));
  }
  for (; x <= count; ++x) running[x] += running[x - 1];
}

void mean_over_boxes(const std::uint32_t* running, const Boxes& boxes, std::uint16_t* out) {
  const CappedTag<std::uint32_t, spare_running_sums> tag;
  const RebindToSigned<decltype(tag)> signed_tag;
  const int lanes = count_of(tag);
  // The running sum at places between its entries. A lens only magnifies, so a vector's places lie
  // within one vector of entries, and a shuffle can pick them.
  const auto running_at = [&](const int* places) CAMSIM_STEP {
    const auto place = LoadU(signed_tag, places);
    const auto entry = ShiftRight<Boxes::bits>(place);
    const int first = places[0] >> Boxes::bits;
    const bool near =
        static_cast<unsigned>((places[lanes - 1] >> Boxes::bits) - first) < Lanes(tag);
    const auto pick = [&](const std::uint32_t* entries) CAMSIM_STEP {
      if (!near) return GatherIndex(tag, entries, entry);
      return TableLookupLanes(LoadU(tag, entries + first),
                              IndicesFromVec(tag, Sub(entry, Set(signed_tag, first))));
    };
    const auto before = pick(running), after = pick(running + 1);
    const auto fraction = And(BitCast(tag, place), Set(tag, Boxes::pixel - 1));
    return Add(ShiftLeft<Boxes::bits>(before), Mul(Sub(after, before), fraction));
  };
  const auto step = [&](auto* from, auto* to, auto* reciprocals, std::uint16_t* means) CAMSIM_STEP {
    const auto mean = means_of(tag, Sub(running_at(to), running_at(from)), LoadU(tag, reciprocals));
    const Rebind<std::uint16_t, decltype(tag)> narrow;
    StoreU(DemoteTo(narrow, BitCast(signed_tag, mean)), narrow, means);
  };
  along(lanes, static_cast<int>(boxes.from.size()), step, boxes.from.data(), boxes.to.data(),
        boxes.reciprocals.data(), out);
}

template <int Pairs>
HWY_INLINE void mean_of_pairs(BoxLines lines, const Boxes& boxes, int n, int count,
                              std::uint16_t* out) {
  const int first = boxes.first_pixel(n), touched = boxes.last_pixel(n) + 1 - first;
  const auto weight = [&](int k) { return k < touched ? boxes.weight(n, first + k) : 0; };
  if (touched % 2 == 1) lines[touched] = lines[0];
  std::array<int, Pairs> weights;  // Two to each; an array cannot hold SVE's vectors.
  for (int k = 0; k < Pairs; ++k) weights[k] = weight(2 * k) | weight(2 * k + 1) << 16;
  // The products are signed, so pixels go down by 2^15, and the sums start with what that takes.
  const Ints start = Set(ints, (boxes.to[n] - boxes.from[n]) << 15);
  const auto reciprocal = Set(unsigned_ints, boxes.reciprocals[n]);
  const auto mean = [&](Ints sums) CAMSIM_STEP {
    return BitCast(ints, means_of(unsigned_ints, BitCast(unsigned_ints, sums), reciprocal));
  };
  for (int next = 0; next < count; next += count_of(words)) {
    const int x = std::min(next, count - count_of(words));
    const auto lowered = [&](int k) CAMSIM_STEP {
      return Xor(BitCast(words, LoadU(unsigned_words, lines[k] + x)), all_words(INT16_MIN));
    };
    Ints even = start, odd = start;
    for (int k = 0; k < Pairs; ++k) {
      const Words a = lowered(2 * k), b = lowered(2 * k + 1);
      const Words both = BitCast(words, Set(ints, weights[k]));
      even = Add(even, dot_even(a, b, both));
      odd = Add(odd, dot_odd(a, b, both));
    }
    StoreU(BitCast(unsigned_words, joined(mean(even), mean(odd))), unsigned_words, out + x);
  }
}

/// `mean_of_pairs` for a box that has as much of its first line as of its last. It adds up the
/// lines of equal weight first, and returns false if such a sum has more than 15 bits.
template <int Touched>
HWY_INLINE bool mean_if_symmetric(BoxLines lines, const Boxes& boxes, int n, int count,
                                  std::uint16_t* out) {
  // A weight times the reciprocal is 2^32 whole + 2^16 high + low, with the last two signed.
  struct Factor {
    explicit Factor(std::int64_t product)
        : low(word(static_cast<int>(product))),
          high(word(static_cast<int>((product - low) >> 16))),
          whole(static_cast<int>((product - low - std::int64_t{high} * 65536) >> 32)) {}
    int low, high, whole;
  };
  const std::int64_t reciprocal = boxes.reciprocals[n];
  const Factor outer(boxes.weight(n, boxes.first_pixel(n)) * reciprocal);  // Its `whole` is 0.
  const Factor inner(Boxes::pixel * reciprocal);
  const Words low = word_pairs(outer.low, inner.low), high = word_pairs(outer.high, inner.high);
  const Words whole = all_words(-inner.whole);
  const auto rounded = [](Ints lows, Ints highs) CAMSIM_STEP {
    return Add(Add(highs, Set(ints, 1 << 15)), ShiftRight<16>(lows));
  };
  Words all_bits = Zero(words);
  for (int next = 0; next < count; next += count_of(words)) {
    const int x = std::min(next, count - count_of(words));
    const auto line = [&](int k) CAMSIM_STEP { return LoadU(unsigned_words, lines[k] + x); };
    auto sum = line(1);
#pragma GCC unroll 4
    for (int k = 2; k < Touched - 1; ++k) sum = SaturatedAdd(sum, line(k));
    const Words a = BitCast(words, SaturatedAdd(line(0), line(Touched - 1)));
    const Words b = BitCast(words, sum);
    all_bits = Or3(all_bits, a, b);
    const Words mean = joined<16>(rounded(dot_even(a, b, low), dot_even(a, b, high)),
                                  rounded(dot_odd(a, b, low), dot_odd(a, b, high)));
    StoreU(BitCast(unsigned_words, Add(mean, And(b, whole))), unsigned_words, out + x);
  }
  return AllFalse(words, Lt(all_bits, Zero(words)));
}

void mean_of_lines(const BoxLines& lines, const Boxes& boxes, int n, int count,
                   std::uint16_t* out) {
  const int first = boxes.first_pixel(n), last = boxes.last_pixel(n);
  if (boxes.weight(n, first) == boxes.weight(n, last)) {
    if (last - first == 2 && mean_if_symmetric<3>(lines, boxes, n, count, out)) return;
    if (last - first == 4 && mean_if_symmetric<5>(lines, boxes, n, count, out)) return;
    if (last - first == 6 && mean_if_symmetric<7>(lines, boxes, n, count, out)) return;
  }
  switch ((last - first) / 2) {
    case 0:
      return mean_of_pairs<1>(lines, boxes, n, count, out);
    case 1:
      return mean_of_pairs<2>(lines, boxes, n, count, out);
    case 2:
      return mean_of_pairs<3>(lines, boxes, n, count, out);
    default:
      return mean_of_pairs<4>(lines, boxes, n, count, out);
  }
}

void add_weighted(const std::uint16_t* line, std::uint32_t weight, int count, std::uint32_t* sums) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) sums[x] += weight * line[x];
}

}  // namespace
}  // namespace camsim::imaging::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace camsim::imaging {
namespace {

constexpr int end_boxes = Boxes::slight_reach / 2;  // Those that the end of a line may cut short.

bool are_slight(const Boxes& boxes) {
  constexpr int longest_vector = 32;
  const int end = static_cast<int>(boxes.from.size()) - end_boxes;
  if (end - end_boxes < longest_vector) return false;
  for (int n = end_boxes + 1; n < end; ++n) {
    if (boxes.from[n] != boxes.from[n - 1] + Boxes::pixel) return false;
    if (boxes.to[n] != boxes.to[n - 1] + Boxes::pixel) return false;
  }
  return boxes.last_pixel(end_boxes) - boxes.first_pixel(end_boxes) < Boxes::slight_reach;
}

}  // namespace

Boxes::Boxes(int pixels, double magnification, double blur_pixels)
    : from(pixels), to(pixels), reciprocals(pixels) {
  constexpr double widest = 250;  // Its sum still fits 32 bits, though the running sums wrap.
  const double half = std::min(1 + blur_pixels / magnification, widest) / 2;
  const auto fixed = [=](double at) {
    return std::clamp(static_cast<int>(std::lround(at * pixel)), 0, pixels * pixel);
  };
  for (int n = 0; n < pixels; ++n) {
    const double centre = pixels / 2.0 + (n + 0.5 - pixels / 2.0) / magnification;
    from[n] = fixed(centre - half);
    to[n] = fixed(centre + half);
    reciprocals[n] = static_cast<std::uint32_t>((std::uint64_t{1} << 32) / (to[n] - from[n]));
  }
  slight = magnification == 1 && are_slight(*this);
}

void add_weighted(const std::uint16_t* line, std::uint32_t weight, int count, std::uint32_t* sums) {
  CAMSIM_KERNEL(add_weighted)(line, weight, count, sums);
}

void accumulate_means(const std::uint32_t* sums, std::uint32_t reciprocal, int count,
                      std::uint32_t* running) {
  CAMSIM_KERNEL(accumulate_means)(sums, reciprocal, count, running);
}

void mean_over_boxes(const std::uint32_t* running, const Boxes& boxes, std::uint16_t* out) {
  CAMSIM_KERNEL(mean_over_boxes)(running, boxes, out);
}

void mean_of_lines(const BoxLines& lines, const Boxes& boxes, int n, int count,
                   std::uint16_t* out) {
  CAMSIM_KERNEL(mean_of_lines)(lines, boxes, n, count, out);
}

void blur_slightly(const std::uint16_t* line, const Boxes& boxes, std::uint16_t* out) {
  blur_slightly(line, boxes, 0, static_cast<int>(boxes.from.size()), out);
}

void blur_slightly(const std::uint16_t* line, const Boxes& boxes, int first, int end,
                   std::uint16_t* out) {
  // Boxes that are cut short differ from the rest, and mostly only the outermost is.
  const int length = boxes.to[end_boxes] - boxes.from[end_boxes];
  const auto is_moved_copy = [&](int n) {
    return boxes.from[n] == boxes.from[end_boxes] + (n - end_boxes) * Boxes::pixel &&
           boxes.to[n] == boxes.from[n] + length;
  };
  const auto blur_one = [&](int n) {
    std::uint64_t sum = 0;
    for (int x = boxes.first_pixel(n), last = boxes.last_pixel(n); x <= last; ++x)
      sum += static_cast<std::uint64_t>(boxes.weight(n, x)) * line[x];
    out[n] = static_cast<std::uint16_t>((sum * boxes.reciprocals[n] + (1U << 31)) >> 32);
  };
  while (!is_moved_copy(first)) blur_one(first++);
  while (!is_moved_copy(end - 1)) blur_one(--end);
  BoxLines shifted;
  const std::uint16_t* leftmost = line + boxes.first_pixel(first);
  for (int k = 0; k < Boxes::slight_reach; ++k) shifted[k] = leftmost + k;
  mean_of_lines(shifted, boxes, first, end - first, out + first);
}

}  // namespace camsim::imaging
#endif
