// The hot loops on rows of packets. kernels.hpp has the rules that all kernels follow.
#pragma once

#include <cstdint>

namespace camsim::imaging {

struct RowSums {
  std::int64_t added;
  int fullest;  ///< Of the row, afterwards; or 0.
};

/// In place: adds `more` to `packets`, and limits each to `ceiling`. `count` is at most 2^16.
RowSums add_row(const int* more, int ceiling, int count, int* packets);

/// out = packets.
void widen_row(const std::uint16_t* packets, int count, int* out);
/// out = packets, which are not negative, limited to FFFFh.
void narrow_row(const int* packets, int count, std::uint16_t* out);

/// `add_row` without its sums.
void gather_row(const int* more, int ceiling, int count, int* packets);

/// `gather_row`, which also empties `more`. Returns the electrons of the fullest packet, or 0.
int pour_row(int* more, int ceiling, int count, int* packets);

/// In place: takes `less` from `values`.
void subtract_row(const int* less, int count, int* values);

/// The sum of `packets`.
std::int64_t sum_row(const int* packets, int count);

struct Halving {
  int rest;  ///< By how many electrons what stays is more than the halves.
  int fullest_half;
};

/// Moves the smaller half of each packet to `halves`.
Halving halve_row(int count, int* packets, int* halves);

/// In place: adds `packets` to the `totals` of their columns.
void add_to_totals(const int* packets, int count, std::int64_t* totals);

/// Makes each packet its column's share, and an electron more if `stage` is under the column's
/// remainder. Returns how many have got one.
int deal_row(const int* shares, const int* remainders, int stage, int count, int* packets);

/// One row's step of blooming. A packet over `capacity` gives its excess, over 2^`shift`, to
/// `carried`, which runs along its column. A packet that has room fills up from there. Returns the
/// row's electrons, or -1 if none has moved.
std::int64_t spill_row(int capacity, int shift, int count, int* packets, int* carried);

/// Makes `late` this `share` of `packets`, and adds to `arriving` what it thus gives up. Returns
/// whether any is still late.
bool hold_back(const int* packets, double share, int count, int* late, int* arriving);

}  // namespace camsim::imaging
