#include "models/imaging/charge/packet_kernels.hpp"

#include "models/imaging/kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/imaging/charge/packet_kernels.cpp"
// clang-format off
#include "models/imaging/kernels/dispatch.inc"
#include <hwy/foreach_target.h>
#include "models/imaging/kernels/lanes.inc"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace camsim::imaging::HWY_NAMESPACE {
namespace {

// The halves of each number are added up apart, so that 32 bits hold their sums.
RowSums add_row(const int* more, int ceiling, int count, int* packets) {
  unsigned low = 0;
  int high = 0, fullest = 0;
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) {
    low += more[x] & 0xFFFF;
    high += more[x] >> 16;
    fullest = most(fullest, packets[x] = least(packets[x] + more[x], ceiling));
  }
  return {std::int64_t{high} * 0x10000 + low, fullest};
}

void widen_row(const std::uint16_t* packets, int count, int* out) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) out[x] = packets[x];
}

void narrow_row(const int* packets, int count, std::uint16_t* out) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) out[x] = static_cast<std::uint16_t>(least(packets[x], 0xFFFF));
}

void gather_row(const int* more, int ceiling, int count, int* packets) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) packets[x] = least(packets[x] + more[x], ceiling);
}

int pour_row(int* more, int ceiling, int count, int* packets) {
  int fullest = 0;
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) {
    fullest = most(fullest, packets[x] = least(packets[x] + more[x], ceiling));
    more[x] = 0;
  }
  return fullest;
}

void subtract_row(const int* less, int count, int* values) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) values[x] -= less[x];
}

std::int64_t sum_row(const int* packets, int count) {
  std::int64_t total = 0;
  for (int x = 0; x < count; ++x) total += packets[x];
  return total;
}

Halving halve_row(int count, int* packets, int* halves) {
  int rest = 0, fullest = 0;
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) {
    const int whole = packets[x];
    const int half = halves[x] = whole / 2;
    rest += (packets[x] = whole - half) - half;
    fullest = most(fullest, half);
  }
  return {rest, fullest};
}

void add_to_totals(const int* packets, int count, std::int64_t* totals) {
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) totals[x] += packets[x];
}

int deal_row(const int* shares, const int* remainders, int stage, int count, int* packets) {
  int extras = 0;
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) {
    const int extra = stage < remainders[x] ? 1 : 0;
    packets[x] = shares[x] + extra;
    extras += extra;
  }
  return extras;
}

std::int64_t spill_row(int capacity, int shift, int count, int* packets, int* carried) {
  constexpr int most_carried = 1 << 30;
  std::int64_t total = 0;
  int moved = 0;
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) {
    const int gain = least(carried[x], most(capacity - packets[x], 0)) -
                     (most(packets[x] - capacity, 0) >> shift);
    carried[x] = least(carried[x] - gain, most_carried);
    total += packets[x] += gain;
    moved |= gain;
  }
  return moved != 0 ? total : -1;
}

bool hold_back(const int* packets, double share, int count, int* late, int* arriving) {
  int any = 0;
  CAMSIM_INDEPENDENT
  for (int x = 0; x < count; ++x) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): lround would keep the loop from vectorising.
    const auto still = static_cast<int>(packets[x] * share + 0.5);
    arriving[x] += late[x] - still;
    any |= late[x] = still;
  }
  return any != 0;
}

}  // namespace
}  // namespace camsim::imaging::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace camsim::imaging {

RowSums add_row(const int* more, int ceiling, int count, int* packets) {
  return CAMSIM_KERNEL(add_row)(more, ceiling, count, packets);
}

void widen_row(const std::uint16_t* packets, int count, int* out) {
  CAMSIM_KERNEL(widen_row)(packets, count, out);
}

void narrow_row(const int* packets, int count, std::uint16_t* out) {
  CAMSIM_KERNEL(narrow_row)(packets, count, out);
}

void gather_row(const int* more, int ceiling, int count, int* packets) {
  CAMSIM_KERNEL(gather_row)(more, ceiling, count, packets);
}

int pour_row(int* more, int ceiling, int count, int* packets) {
  return CAMSIM_KERNEL(pour_row)(more, ceiling, count, packets);
}

void subtract_row(const int* less, int count, int* values) {
  CAMSIM_KERNEL(subtract_row)(less, count, values);
}

std::int64_t sum_row(const int* packets, int count) {
  return CAMSIM_KERNEL(sum_row)(packets, count);
}

Halving halve_row(int count, int* packets, int* halves) {
  return CAMSIM_KERNEL(halve_row)(count, packets, halves);
}

void add_to_totals(const int* packets, int count, std::int64_t* totals) {
  CAMSIM_KERNEL(add_to_totals)(packets, count, totals);
}

int deal_row(const int* shares, const int* remainders, int stage, int count, int* packets) {
  return CAMSIM_KERNEL(deal_row)(shares, remainders, stage, count, packets);
}

std::int64_t spill_row(int capacity, int shift, int count, int* packets, int* carried) {
  return CAMSIM_KERNEL(spill_row)(capacity, shift, count, packets, carried);
}

bool hold_back(const int* packets, double share, int count, int* late, int* arriving) {
  return CAMSIM_KERNEL(hold_back)(packets, share, count, late, arriving);
}

}  // namespace camsim::imaging
#endif
