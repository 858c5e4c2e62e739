#include "models/imaging/scene/scene_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/imaging/scene/scene_kernels.cpp"
// clang-format off
#include "models/imaging/kernels/dispatch.inc"
#include <hwy/foreach_target.h>
#include "models/imaging/kernels/lanes.inc"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace camsim::imaging::HWY_NAMESPACE {
namespace {

using namespace lanes;

void lay_over(const SceneRow& behind, const LayerRow& moving, int eighths, const LayerRow& before,
              int count, const std::array<std::uint16_t*, 3>& out) {
  const auto load = [](const std::uint16_t* from)
                        CAMSIM_STEP { return LoadU(unsigned_words, from); };
  const auto own = Set(unsigned_words, 8 - eighths), late = Set(unsigned_words, eighths);
  // The three low bits are weighed apart, so that all fits 16 bits.
  const auto low = Set(unsigned_words, 7);
  const auto between = [&](auto a, auto b) CAMSIM_STEP {
    return Add(Add(Mul(ShiftRight<3>(a), own), Mul(ShiftRight<3>(b), late)),
               ShiftRight<3>(Add(Mul(And(a, low), own), Mul(And(b, low), late))));
  };
  const auto covered = [](auto colour, auto added, auto clearness) CAMSIM_STEP {
    return Add(added, Or(ShiftLeft<1>(MulHigh(colour, clearness)),
                         ShiftRight<15>(Mul(colour, clearness))));
  };
  const SceneRow back = behind;  // No store can change these copies.
  const LayerRow middle = moving, front = before;
  const std::array<std::uint16_t*, 3> to = out;
  const int lanes = count_of(words);
  const auto lay = [&](std::ptrdiff_t x, const auto& read, const auto& write) CAMSIM_STEP {
    const auto shifted = [&](const std::uint16_t* from)
                             CAMSIM_STEP { return between(read(from + x), read(from + x - 1)); };
    const auto past_middle = shifted(middle.clearness), past_front = read(front.clearness + x);
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      const auto two = covered(read(back[c] + x), shifted(middle.colour[c]), past_middle);
      write(covered(two, read(front.colour[c] + x), past_front), to[c] + x);
    }
  };
  const auto store = [](auto values, std::uint16_t* at)
                         CAMSIM_STEP { StoreU(values, unsigned_words, at); };
  if (count < lanes) {
    return lay(
        0, [&](auto* from) CAMSIM_STEP { return load(PaddedEnd(from, count).data()); },
        [&](auto values, auto* at) CAMSIM_STEP { store(values, PaddedEnd(at, count).data()); });
  }
  for (int x = 0; x < count; x += lanes) lay(std::min(x, count - lanes), load, store);
}

/// The codes of the even and of the odd pixels, from one for each pair of them or from two.
template <std::size_t Samples>
HWY_INLINE void load_pairs(const std::array<std::uint8_t, Samples>* from, Ints& even, Ints& odd) {
  if constexpr (Samples == 1) {
    even = odd = PromoteTo(ints, LoadU(Rebind<std::uint8_t, decltype(ints)>(), from->data()));
  } else {
    const Words both =
        PromoteTo(words, LoadU(Rebind<std::uint8_t, decltype(words)>(), from->data()));
    even = And(BitCast(ints, both), Set(ints, 0xFF));
    odd = ShiftRight<16>(BitCast(ints, both));
  }
}

/// `Samples` is the number of chroma samples for a pair of pixels.
template <int Samples>
void index_pairs(const YcbcrCodes& codes, const GreenMix& mix, int pairs,
                 const std::array<Word*, 3>& out) {
  // Each weight is cut in two, so that both sums fit 32 bits.
  constexpr int low_bits = 21, high_bits = GreenMix::bits - low_bits;
  const auto high = [](std::int64_t weight)
                        CAMSIM_STEP { return Set(ints, static_cast<int>(weight >> low_bits)); };
  const auto low = [](std::int64_t weight) CAMSIM_STEP {
    return Set(ints, static_cast<int>(weight & ((1 << low_bits) - 1)));
  };
  const GreenMix weights = mix;  // No store can change a copy.
  const auto green = [&](Ints y, Ints cb, Ints cr) CAMSIM_STEP {
    const auto sum = [&](const auto& part) CAMSIM_STEP {
      const Ints chroma = Add(Mul(cb, part(weights.cb)), Mul(cr, part(weights.cr)));
      return Add(Add(chroma, part(weights.offset)), Mul(y, part(weights.y)));
    };
    const Ints whole = ShiftRight<high_bits>(Add(sum(high), ShiftRight<low_bits>(sum(low))));
    return Clamp(whole, Zero(ints), Set(ints, 0xFFFF));
  };
  const auto step = [&](auto* from_y, auto* from_cb, auto* from_cr, auto* to_red, auto* to_green,
                        auto* to_blue) CAMSIM_STEP {
    Ints even_y, odd_y, even_cb, odd_cb, even_cr, odd_cr;
    load_pairs(from_y, even_y, odd_y);
    load_pairs(from_cb, even_cb, odd_cb);
    load_pairs(from_cr, even_cr, odd_cr);
    const Words half = all_words(INT16_MIN), y = Xor(joined(even_y, odd_y), half);
    StoreU(Xor(ShiftLeft<8>(joined(even_cr, odd_cr)), y), words, to_red->data());
    StoreU(Xor(ShiftLeft<8>(joined(even_cb, odd_cb)), y), words, to_blue->data());
    StoreU(Xor(joined(green(even_y, even_cb, even_cr), green(odd_y, odd_cb, odd_cr)), half), words,
           to_green->data());
  };
  along(count_of(ints), pairs, step, in_groups<2>(codes.y), in_groups<Samples>(codes.cb),
        in_groups<Samples>(codes.cr), in_groups<2>(out[0]), in_groups<2>(out[1]),
        in_groups<2>(out[2]));
}

/// A pixel that is done twice gets the same result, so stretches may overlap.
template <int Samples>
void copy_grey_pairs(const YcbcrCodes& codes, const Word* from, int pairs, Word* to) {
  const auto step = [](auto* cb, auto* cr, auto* greys, auto* line) CAMSIM_STEP {
    Ints even_cb, odd_cb, even_cr, odd_cr;
    load_pairs(cb, even_cb, odd_cb);
    load_pairs(cr, even_cr, odd_cr);
    const auto is_grey = And(Eq(joined(even_cb, odd_cb), all_words(128)),
                             Eq(joined(even_cr, odd_cr), all_words(128)));
    StoreU(IfThenElse(is_grey, LoadU(words, greys->data()), LoadU(words, line->data())), words,
           line->data());
  };
  along(count_of(ints), pairs, step, in_groups<Samples>(codes.cb), in_groups<Samples>(codes.cr),
        in_groups<2>(from), in_groups<2>(to));
}

}  // namespace
}  // namespace camsim::imaging::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace camsim::imaging {

void lay_over(const SceneRow& behind, const LayerRow& moving, int eighths, const LayerRow& before,
              int count, const std::array<std::uint16_t*, 3>& out) {
  CAMSIM_KERNEL(lay_over)(behind, moving, eighths, before, count, out);
}

void index_colours(const YcbcrCodes& codes, const GreenMix& mix, int count,
                   const std::array<Word*, 3>& out) {
  const auto kernel =
      codes.pairs_share_chroma ? CAMSIM_KERNEL(index_pairs<1>) : CAMSIM_KERNEL(index_pairs<2>);
  kernel(codes, mix, count / 2, out);
  if (count % 2 == 0) return;
  const int last = count - 1, chroma = codes.pairs_share_chroma ? last / 2 : last;
  const std::uint8_t y[2] = {codes.y[last]}, cb[2] = {codes.cb[chroma]}, cr[2] = {codes.cr[chroma]};
  Word pair[3][2];
  kernel({y, cb, cr, codes.pairs_share_chroma}, mix, 1, {pair[0], pair[1], pair[2]});
  for (int c = 0; c < 3; ++c) out[c][last] = pair[c][0];
}

void copy_greys(const YcbcrCodes& codes, const Word* from, int count, Word* to) {
  const auto kernel = codes.pairs_share_chroma ? CAMSIM_KERNEL(copy_grey_pairs<1>)
                                               : CAMSIM_KERNEL(copy_grey_pairs<2>);
  kernel(codes, from, count / 2, to);
  const int last = count - 1, chroma = codes.pairs_share_chroma ? last / 2 : last;
  if (count % 2 != 0 && codes.cb[chroma] == 128 && codes.cr[chroma] == 128) to[last] = from[last];
}

}  // namespace camsim::imaging
#endif
