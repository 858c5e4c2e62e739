#include "models/imaging/sensor/charge_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/imaging/sensor/charge_kernels.cpp"
// clang-format off
#include "models/imaging/kernels/dispatch.inc"
#include <hwy/foreach_target.h>
#include "models/imaging/kernels/lanes.inc"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace camsim::imaging::HWY_NAMESPACE {
namespace {

using namespace lanes;

/// Gives `take` the weighted sums of the even and of the odd pixels, and their place in `out`.
template <typename Take, typename Value>
HWY_INLINE void weigh(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                      int count, Value* out, const Take& take) {
  // The multiplier is signed, so 2^15 is taken from each reflectance and its share added back.
  const auto start_for = [&](const std::array<std::uint32_t, 3>& w) CAMSIM_STEP {
    return BitCast(ints, Set(unsigned_ints, (1U << bits) / 2 + ((w[0] + w[1] + w[2]) << 15)));
  };
  const auto [even, odd] = weights;
  const Ints even_start = start_for(even), odd_start = start_for(odd);
  const Words even_weights = word_pairs(even[0], even[1]), odd_weights = word_pairs(odd[0], odd[1]);
  const Words even_blue = word_pairs(even[2], 0), odd_blue = word_pairs(0, odd[2]);
  const auto top = Set(unsigned_ints, ceiling);
  const auto load = [](const std::uint16_t* from) CAMSIM_STEP {
    return Xor(BitCast(words, LoadU(unsigned_words, from)), all_words(INT16_MIN));
  };
  const auto total = [&](Ints red_green, Ints blue, Ints start) CAMSIM_STEP {
    const auto sum = BitCast(unsigned_ints, Add(Add(red_green, blue), start));
    return BitCast(ints, Min(ShiftRightSame(sum, bits), top));
  };
  const auto step = [&](auto* red, auto* green, auto* blue, Value* to) CAMSIM_STEP {
    const Words r = load(red), g = load(green), b = load(blue);
    take(total(dot_even(r, g, even_weights), dot_pairs(ints, b, even_blue), even_start),
         total(dot_odd(r, g, odd_weights), dot_pairs(ints, b, odd_blue), odd_start), to);
  };
  along<2>(count_of(words), count, step, scene[0], scene[1], scene[2], out);
}

void weigh_colours(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                   int count, int* out) {
  const auto store = [](Ints even, Ints odd, int* to)
                         CAMSIM_STEP { StoreInterleaved2(even, odd, ints, to); };
  const int last = count - count_of(words);
  if (count % 2 == 0 || last < 0) return weigh(scene, weights, bits, ceiling, count, out, store);
  // The last vector starts at an odd column, so its weights change places.
  weigh(scene, weights, bits, ceiling, count - 1, out, store);
  weigh({scene[0] + last, scene[1] + last, scene[2] + last}, {weights[1], weights[0]}, bits,
        ceiling, count_of(words), out + last, store);
}

HWY_INLINE Ints delivered(Ints electrons, int dark, Overflow overflow) {
  const Ints charge = Add(electrons, Set(ints, dark));
  const Ints excess = Max(Sub(charge, Set(ints, overflow.drained)), Zero(ints));
  return Min(Add(Min(charge, Set(ints, overflow.well)), ShiftRight<3>(excess)), Set(ints, 0xFFFF));
}

int fill_packets(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                 int dark, Overflow overflow, int count, std::uint16_t* packets) {
  auto fullest = Zero(unsigned_words);
  weigh(scene, weights, bits, ceiling, count, packets,
        [&](Ints even, Ints odd, std::uint16_t* to) CAMSIM_STEP {
          const auto charges = BitCast(unsigned_words, joined(delivered(even, dark, overflow),
                                                              delivered(odd, dark, overflow)));
          fullest = Max(fullest, charges);
          StoreU(charges, unsigned_words, to);
        });
  const auto pairs = BitCast(unsigned_ints, fullest);
  return static_cast<int>(GetLane(MaxOfLanes(
      unsigned_ints, Max(ShiftRight<16>(pairs), And(pairs, Set(unsigned_ints, 0xFFFF))))));
}

void add_to_packets(const int* electrons, int dark, Overflow overflow, int count,
                    std::uint16_t* packets) {
  const auto step = [&](const int* from, std::uint16_t* to) CAMSIM_STEP {
    const auto half = [&](int at) CAMSIM_STEP {
      return DemoteTo(Half<decltype(unsigned_words)>(),
                      delivered(LoadU(ints, from + at), dark, overflow));
    };
    const auto charges = Combine(unsigned_words, half(count_of(ints)), half(0));
    StoreU(SaturatedAdd(LoadU(unsigned_words, to), charges), unsigned_words, to);
  };
  along_in_place(count, step, electrons, packets);
}

void merge_packets(const std::uint16_t* more, int count, std::uint16_t* packets) {
  const auto step = [](const std::uint16_t* from, std::uint16_t* to) CAMSIM_STEP {
    StoreU(SaturatedAdd(LoadU(unsigned_words, to), LoadU(unsigned_words, from)), unsigned_words,
           to);
  };
  along_in_place(count, step, more, packets);
}

/// The square root of charge + variance, rounded either way, in the low 16 bits.
HWY_INLINE Ints near_root(Ints charge, int variance) {
  const RebindToFloat<decltype(ints)> floats;
  const auto value =
      Add(ConvertTo(floats, charge), Set(floats, static_cast<float>(variance) + 0.25F));
  // Only x86's estimate is known to be close enough.
  constexpr bool estimates = HWY_ARCH_X86 && HWY_TARGET != HWY_EMU128;
  const auto root = estimates ? Mul(value, ApproximateReciprocalSqrt(value)) : Sqrt(value);
  return BitCast(ints, Add(root, Set(floats, 0x1p23F)));
}

void sum_packets(const std::array<const std::uint16_t*, 3>& lines, int capacity,
                 const NoiseRow* noise, int count, Word* electrons) {
  const auto full = Set(unsigned_words, static_cast<std::uint16_t>(std::min(capacity, 40'000)));
  const auto sum = [&](auto* a, auto* b, auto* c) CAMSIM_STEP {
    const auto two = SaturatedAdd(LoadU(unsigned_words, a), LoadU(unsigned_words, b));
    return BitCast(words, Min(SaturatedAdd(two, LoadU(unsigned_words, c)), full));
  };
  if (noise == nullptr) {
    const auto step = [&](auto* a, auto* b, auto* c, Word* to) CAMSIM_STEP {
      StoreU(Sub(sum(a, b, c), all_words(electron_bias)), words, to);
    };
    return along(count_of(words), count, step, lines[0], lines[1], lines[2], electrons);
  }
  const int variance = noise->read_variance;
  const auto step = [&](auto* a, auto* b, auto* c, auto* first, auto* second,
                        Word* to) CAMSIM_STEP {
    const Words charges = sum(a, b, c);
    const Ints even = And(BitCast(ints, charges), Set(ints, 0xFFFF));
    const Ints odd = BitCast(ints, ShiftRight<16>(BitCast(unsigned_ints, charges)));
    const Words root = joined(near_root(even, variance), near_root(odd, variance));
    // Rounded down, whatever the estimate was. The rest is small, so it may wrap on the way.
    const Words rest = Sub(Add(charges, all_words(variance)), Mul(root, root));
    const Words deviation = Add(root, ShiftRight<15>(rest));
    const Words chance = Sub(LoadU(words, first), LoadU(words, second));
    const Words added = MulFixedPoint15(ShiftLeft<3>(deviation), ShiftLeft<4>(chance));
    StoreU(Add(Sub(charges, all_words(electron_bias)), added), words, to);
  };
  along(count_of(words), count, step, lines[0], lines[1], lines[2], noise->first, noise->second,
        electrons);
}

// Each factor is a whole number and a fraction, so that all fits 16 bits. A low gain
// works on the electrons with their bias. At a high one, the ADC is full long before they need it.
void digitise_line(const Word* electrons, const Digitiser& how, int count, std::int16_t* out) {
  const int whole_gain = how.gain >> 14;
  const Words start = all_words(how.pedestal + (whole_gain == 0 ? how.gain : 0));
  const Words gain_fraction = all_words((how.gain & 0x3FFF) << 1);
  const Words black = word_pairs(how.black[0], how.black[1]);
  const Words whole_scale = all_words(how.scale >> 10);
  const Words scale_fraction = all_words((how.scale & 1023) << 5);
  const auto step = [&](const Word* from, std::int16_t* to) CAMSIM_STEP {
    Words charge = LoadU(words, from);
    Words code = start;
    if (whole_gain != 0) {
      charge =
          Clamp(SaturatedAdd(charge, all_words(electron_bias)), all_words(-4096), all_words(4096));
      code = Add(code, Mul(charge, all_words(whole_gain)));
    }
    code = SaturatedAdd(code, MulFixedPoint15(charge, gain_fraction));
    const Words level = Sub(Clamp(code, Zero(words), all_words(1023)), black);
    StoreU(Add(Mul(level, whole_scale), MulFixedPoint15(level, scale_fraction)), words, to);
  };
  along<2>(count_of(words), count, step, electrons, out);
}

void remove_bias(const Word* biased, int count, int* electrons) {
  const auto step = [](const Word* from, int* to) CAMSIM_STEP {
    for (const int at : {0, count_of(ints)}) {
      const Ints wide = PromoteTo(ints, LoadU(Half<decltype(words)>(), from + at));
      StoreU(Add(wide, Set(ints, electron_bias)), ints, to + at);
    }
  };
  along(count_of(words), count, step, biased, electrons);
}

void add_row_noise(NoiseRow noise, int count, int* electrons) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) electrons[x] = noise.added_to(electrons[x], x);
}

void collect_charge(int dark, int well, const NoiseRow* noise, int count, int* electrons) {
  if (noise == nullptr) {
    for (int x = 0; x < count; ++x) electrons[x] = least(electrons[x] + dark, well);
    return;
  }
  const NoiseRow row = *noise;  // No store can change a copy.
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) electrons[x] = row.added_to(least(electrons[x] + dark, well), x);
}

int fullest_packet(std::span<const std::uint16_t> packets) {
  std::uint16_t fullest = 0;
  for (const std::uint16_t packet : packets) fullest = packet > fullest ? packet : fullest;
  return fullest;
}

void spill_half(int capacity, int count, std::uint16_t* packets, int* carried) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) {
    const int excess = most(packets[x] - capacity, 0);
    const int taken = least(carried[x], most(capacity - packets[x], 0));
    carried[x] += excess / 2 - taken;
    packets[x] += taken - excess / 2;
  }
}

void spill_all(int capacity, int count, std::uint16_t* packets, int* carried) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) {
    const int total = packets[x] + carried[x];
    packets[x] = least(total, capacity);
    carried[x] = most(total - capacity, 0);
  }
}

}  // namespace
}  // namespace camsim::imaging::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace camsim::imaging {

void weigh_colours(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                   int count, int* out) {
  CAMSIM_KERNEL(weigh_colours)(scene, weights, bits, ceiling, count, out);
}

int fill_packets(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                 int dark, Overflow overflow, int count, std::uint16_t* packets) {
  return CAMSIM_KERNEL(fill_packets)(scene, weights, bits, ceiling, dark, overflow, count, packets);
}

void add_to_packets(const int* electrons, int dark, Overflow overflow, int count,
                    std::uint16_t* packets) {
  CAMSIM_KERNEL(add_to_packets)(electrons, dark, overflow, count, packets);
}

void merge_packets(const std::uint16_t* from, int count, std::uint16_t* packets) {
  CAMSIM_KERNEL(merge_packets)(from, count, packets);
}

void sum_packets(const std::array<const std::uint16_t*, 3>& lines, int capacity,
                 const NoiseRow* noise, int count, Word* electrons) {
  CAMSIM_KERNEL(sum_packets)(lines, capacity, noise, count, electrons);
}

void digitise_line(const Word* electrons, const Digitiser& how, int count, std::int16_t* out) {
  CAMSIM_KERNEL(digitise_line)(electrons, how, count, out);
}

void remove_bias(const Word* biased, int count, int* electrons) {
  CAMSIM_KERNEL(remove_bias)(biased, count, electrons);
}

void add_row_noise(NoiseRow noise, int count, int* electrons) {
  CAMSIM_KERNEL(add_row_noise)(noise, count, electrons);
}

void collect_charge(int dark, int well, const NoiseRow* noise, int count, int* electrons) {
  CAMSIM_KERNEL(collect_charge)(dark, well, noise, count, electrons);
}

int fullest_packet(std::span<const std::uint16_t> packets) {
  return CAMSIM_KERNEL(fullest_packet)(packets);
}

void spill_half(int capacity, int count, std::uint16_t* packets, int* carried) {
  CAMSIM_KERNEL(spill_half)(capacity, count, packets, carried);
}

void spill_all(int capacity, int count, std::uint16_t* packets, int* carried) {
  CAMSIM_KERNEL(spill_all)(capacity, count, packets, carried);
}

}  // namespace camsim::imaging
#endif
