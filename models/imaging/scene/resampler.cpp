#include "models/imaging/scene/resampler.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/imaging/scene/resampler.cpp"
// clang-format off
#include "models/imaging/kernels/dispatch.inc"
#include <hwy/foreach_target.h>
#include "models/imaging/kernels/lanes.inc"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace camsim::imaging::HWY_NAMESPACE {
namespace {

using namespace lanes;

void blend_rows(std::span<const std::int16_t* const> rows, std::span<const int> weights, int count,
                std::int16_t* out) {
  const int taps = static_cast<int>(rows.size());
  // The first four taps, which are mostly all, stay in registers.
  const auto row = [&](int tap) { return rows[std::min(tap, taps - 1)]; };
  const auto pair = [&](int tap) CAMSIM_STEP {
    return word_pairs(tap < taps ? weights[tap] : 0, tap + 1 < taps ? weights[tap + 1] : 0);
  };
  const std::int16_t* const near[] = {row(0), row(1), row(2), row(3)};
  const Words first_pair = pair(0), second_pair = pair(2);
  for (int x = 0; x < count; x += count_of(words)) {
    Ints even = Zero(ints), odd = Zero(ints);
    const auto add = [&](const std::int16_t* a, const std::int16_t* b, Words both) CAMSIM_STEP {
      const Words upper = LoadU(words, a + x), lower = LoadU(words, b + x);
      even = Add(even, dot_even(upper, lower, both));
      odd = Add(odd, dot_odd(upper, lower, both));
    };
    add(near[0], near[1], first_pair);
    if (taps > 2) add(near[2], near[3], second_pair);
    for (int tap = 4; tap < taps; tap += 2) add(row(tap), row(tap + 1), pair(tap));
    StoreU(joined<Taps::bits>(even, odd), words, out + x);
  }
}

int resampler_lanes() { return count_of(ints); }

void resample_row(std::span<const RowResampler::VectorStep> steps, const int* picks,
                  const std::int16_t* weights, const std::array<const std::int16_t*, 3>& in,
                  int count, const std::array<std::uint16_t*, 3>& out) {
  const Rebind<std::uint16_t, decltype(ints)> narrow;
  const int lanes = count_of(ints);
  const Ints start = Set(ints, (1 << (15 + Taps::bits)) + (1 << 15));
  const std::int16_t *from_red = in[0], *from_green = in[1], *from_blue = in[2];
  std::uint16_t *to_red = out[0], *to_green = out[1], *to_blue = out[2];
  for (const RowResampler::VectorStep step : steps) {
    const auto indices = IndicesFromVec(ints, LoadU(ints, picks));
    picks += lanes;
    Ints red = start, green = start, blue = start;
    for (int x = step.source; x < step.source + 2 * step.pairs; x += 2, weights += 2 * lanes) {
      const auto term = [&](const std::int16_t* line) CAMSIM_STEP {
        const Ints pairs = TableLookupLanes(BitCast(ints, LoadU(words, line + x)), indices);
        return dot_pairs(ints, BitCast(words, pairs), LoadU(words, weights));
      };
      red = Add(red, term(from_red));
      green = Add(green, term(from_green));
      blue = Add(blue, term(from_blue));
    }
    // The next step overwrites the lanes that this one has no use for.
    const auto put = [&](Ints sum, std::uint16_t* line) CAMSIM_STEP {
      const auto levels = DemoteTo(narrow, ShiftRight<16>(sum));
      if (step.target + lanes <= count) return StoreU(levels, narrow, line + step.target);
      std::uint16_t all[most_bytes / sizeof(int)];
      StoreU(levels, narrow, all);
      SafeCopyN(count - step.target, narrow, all, line + step.target);
    };
    put(red, to_red), put(green, to_green), put(blue, to_blue);
  }
}

/// From 16 bits less 2^15 to twelve bits, rounded.
void to_reflectance(const std::int16_t* in, int count, std::uint16_t* out) {
  const auto step = [](const std::int16_t* from, std::uint16_t* to) CAMSIM_STEP {
    const auto light = BitCast(unsigned_words, Xor(LoadU(words, from), all_words(INT16_MIN)));
    StoreU(AverageRound(ShiftRight<3>(light), Zero(unsigned_words)), unsigned_words, to);
  };
  along(count_of(words), count, step, in, out);
}

}  // namespace
}  // namespace camsim::imaging::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace camsim::imaging {

std::vector<Taps> resampling_taps(int source, double span, int target) {
  const double step = span / target;
  const double reach = std::max(step, 1.0);
  std::vector<Taps> all;
  for (int n = 0; n < target; ++n) {
    const double centre =
        std::clamp((source - span) / 2 + (n + 0.5) * step - 0.5, 0.0, source - 1.0);
    const int first = std::max(static_cast<int>(std::ceil(centre - reach)), 0);
    const int last = std::min(static_cast<int>(centre + reach), source - 1);
    const auto weight = [&](int at) { return 1 - std::abs(at - centre) / reach; };
    double total = 0;
    for (int at = first; at <= last; ++at) total += weight(at);
    // Rounding the running sum keeps the total exact.
    Taps& taps = all.emplace_back(Taps{first, {}});
    double sum = 0;
    for (int at = first, given = 0; at <= last; ++at) {
      sum += weight(at);
      taps.weights.push_back(static_cast<int>(std::lround(sum / total * (1 << Taps::bits))) -
                             given);
      given += taps.weights.back();
    }
    while (taps.weights.back() == 0) taps.weights.pop_back();
    for (; taps.weights.front() == 0; ++taps.first) {
      taps.weights.erase(taps.weights.begin());
    }
  }
  return all;
}

void blend_rows(std::span<const std::int16_t* const> rows, std::span<const int> weights, int count,
                std::int16_t* out) {
  CAMSIM_KERNEL(blend_rows)(rows, weights, count, out);
}

RowResampler::RowResampler(const std::vector<Taps>& columns)
    : count_(static_cast<int>(columns.size())), first_column_(columns.front().first) {
  bool copies = true;
  for (int x = 0; x < count_; ++x)
    copies = copies && columns[x].weights.size() == 1 && columns[x].first == first_column_ + x;
  for (int x = 0; x < count_ && !copies;) x += plan_step(columns, x);
}

/// Returns how many target pixels the step makes.
int RowResampler::plan_step(const std::vector<Taps>& columns, int target) {
  const int lanes = CAMSIM_KERNEL(resampler_lanes)();
  const int source = columns[target].first;
  const std::size_t first_pick = picks_.size(), first_weight = weights_.size();
  picks_.resize(first_pick + lanes);
  int lane = 0, pairs = 0;
  for (; lane < lanes && target + lane < count_; ++lane) {
    const Taps& taps = columns[target + lane];
    const int offset = taps.first - source;
    if (offset < 0 || offset >= 2 * lanes) break;
    picks_[first_pick + lane] = offset / 2;
    int place = offset % 2;
    pairs = std::max(pairs, (place + static_cast<int>(taps.weights.size()) + 1) / 2);
    weights_.resize(first_weight + std::size_t{2} * lanes * pairs);
    for (const int weight : taps.weights) {
      weights_[first_weight + 2 * (place / 2 * lanes + lane) + place % 2] = word(weight);
      ++place;
    }
  }
  steps_.push_back({source, target, pairs});
  return lane;
}

void RowResampler::resample(const std::array<const std::int16_t*, 3>& in,
                            const std::array<std::uint16_t*, 3>& out) const {
  if (!steps_.empty())
    return CAMSIM_KERNEL(resample_row)(steps_, picks_.data(), weights_.data(), in, count_, out);
  for (int c = 0; c < 3; ++c) CAMSIM_KERNEL(to_reflectance)(in[c] + first_column_, count_, out[c]);
}

}  // namespace camsim::imaging
#endif
