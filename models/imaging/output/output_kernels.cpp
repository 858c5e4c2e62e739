#include "models/imaging/output/output_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/imaging/output/output_kernels.cpp"
// clang-format off
#include "models/imaging/kernels/dispatch.inc"
#include <hwy/foreach_target.h>
#include "models/imaging/kernels/lanes.inc"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace camsim::imaging::HWY_NAMESPACE {
namespace {

using namespace lanes;

template <int Copies, typename Sample>
HWY_INLINE void stretch(const Word* levels, int gain, int count, Sample* out) {
  const Rebind<Sample, decltype(ints)> tag;
  const auto step = [&](const Word* from, auto* to) CAMSIM_STEP {
    const Ints product =
        Mul(PromoteTo(ints, LoadU(Half<decltype(words)>(), from)), Set(ints, gain));
    // A shift alone would round a negative product away from zero.
    const Ints scaled =
        ShiftRight<10>(Add(product, And(BroadcastSignBit(product), Set(ints, 1023))));
    const auto store = [&](auto samples) CAMSIM_STEP {
      if constexpr (Copies == 1) StoreU(samples, tag, to->data());
      if constexpr (Copies == 2) StoreInterleaved2(samples, samples, tag, to->data());
      if constexpr (Copies == 4)
        StoreInterleaved4(samples, samples, samples, samples, tag, to->data());
    };
    if constexpr (std::is_same_v<Sample, int>) {
      store(scaled);
    } else {
      store(DemoteTo(tag, scaled));
    }
  };
  along(count_of(ints), count, step, levels, in_groups<Copies>(out));
}

void quantise_levels(const Word* in, int zero, int gain, int offset, int count, std::uint8_t* out) {
  // In 16 bits throughout: the product's high half, rounded by the top bit of its low half.
  const Word factor = word(gain);
  CAMSIM_INDEPENDENT
  for (int n = 0; n < count; ++n) {
    const Word level = word(in[n] - zero), high = word((level * factor) >> 16);
    const auto low = static_cast<std::uint16_t>(static_cast<std::uint16_t>(level) *
                                                static_cast<unsigned>(factor));
    const Word code = word(offset + high + (low >> 15));
    const Word raised = code < 1 ? Word{1} : code;
    out[n] = static_cast<std::uint8_t>(raised > 254 ? Word{254} : raised);
  }
}

void pack_bt656(const Word* y, const Word* blue, const Word* red, Bt656Scale scale, int pairs,
                std::uint8_t* out) {
  const auto code = [](int offset, int level, int gain) CAMSIM_STEP {
    return limit(offset + scale_down(level * gain, 14), 1, 254);
  };
  CAMSIM_INDEPENDENT
  for (int n = 0; n < pairs; ++n) {
    out[4 * n] = code(128, blue[n], scale.blue);
    out[4 * n + 1] = code(16, y[2 * n] - scale.black, scale.luma);
    out[4 * n + 2] = code(128, red[n], scale.red);
    out[4 * n + 3] = code(16, y[2 * n + 1] - scale.black, scale.luma);
  }
}

void stretch_luma(const Word* levels, int gain, int copies, int count, Word* out) {
  copies == 1 ? stretch<1>(levels, gain, count, out) : stretch<2>(levels, gain, count, out);
}

void stretch_chroma(const Word* levels, int gain, int copies, int count, int* out) {
  copies == 2 ? stretch<2>(levels, gain, count, out) : stretch<4>(levels, gain, count, out);
}

void advance_carrier(const int* sine, const int* cosine, std::array<int, 2> phase, int v_sign,
                     int count, int* for_u, int* for_v) {
  const Ints phase_sine = Set(ints, phase[0]), phase_cosine = Set(ints, phase[1]);
  const auto rounded = [](Ints product) CAMSIM_STEP {
    return ShiftRight<carrier_bits>(Add(product, Set(ints, 1 << (carrier_bits - 1))));
  };
  const auto step = [&](auto* sines, auto* cosines, int* u, int* v) CAMSIM_STEP {
    const Ints s = LoadU(ints, sines), c = LoadU(ints, cosines);
    StoreU(rounded(Add(Mul(s, phase_cosine), Mul(c, phase_sine))), ints, u);
    const Ints advanced = rounded(Sub(Mul(c, phase_cosine), Mul(s, phase_sine)));
    StoreU(v_sign < 0 ? Neg(advanced) : advanced, ints, v);
  };
  along(count_of(ints), count, step, sine, cosine, for_u, for_v);
}

void add_modulated(const int* u, const int* v, const int* for_u, const int* for_v, int count,
                   Word* samples) {
  CAMSIM_INDEPENDENT
  for (int n = 0; n < count; ++n) {
    const int chroma = scale_down(u[n] * for_u[n] + v[n] * for_v[n], carrier_bits);
    samples[n] = word(limit(samples[n] + chroma, INT16_MIN, INT16_MAX));
  }
}

}  // namespace
}  // namespace camsim::imaging::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace camsim::imaging {

void quantise_levels(const Word* in, int zero, int gain, int offset, int count, std::uint8_t* out) {
  CAMSIM_KERNEL(quantise_levels)(in, zero, gain, offset, count, out);
}

void pack_bt656(const Word* y, const Word* blue, const Word* red, Bt656Scale scale, int pairs,
                std::uint8_t* out) {
  CAMSIM_KERNEL(pack_bt656)(y, blue, red, scale, pairs, out);
}

void stretch_luma(const Word* levels, int gain, int copies, int count, Word* out) {
  CAMSIM_KERNEL(stretch_luma)(levels, gain, copies, count, out);
}

void stretch_chroma(const Word* levels, int gain, int copies, int count, int* out) {
  CAMSIM_KERNEL(stretch_chroma)(levels, gain, copies, count, out);
}

void advance_carrier(const int* sine, const int* cosine, std::array<int, 2> phase, int v_sign,
                     int count, int* for_u, int* for_v) {
  CAMSIM_KERNEL(advance_carrier)(sine, cosine, phase, v_sign, count, for_u, for_v);
}

void add_modulated(const int* u, const int* v, const int* for_u, const int* for_v, int count,
                   Word* samples) {
  CAMSIM_KERNEL(add_modulated)(u, v, for_u, for_v, count, samples);
}

}  // namespace camsim::imaging
#endif
