#include "models/imaging/charge/shift_register.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace camsim::imaging {
namespace {

constexpr int forwards = 1;
constexpr int backwards = -1;
constexpr Time long_ago = -std::chrono::hours(1);

/// A fifth without any overlap, and falling off as diffusion does, to none at the `needed` time.
double share_left_behind(Time overlap, Time needed) {
  constexpr double most = 0.2;
  constexpr double time_constants = 6;
  const double tail = std::exp(-time_constants);
  const double rest = std::exp(-time_constants * to_seconds(overlap) / to_seconds(needed));
  return most * (rest - tail) / (1 - tail);
}

}  // namespace

ShiftRegister::ShiftRegister(const Shape& shape, Chance& chance)
    : shape_(shape),
      is_plain_(shape.phases == 2 && shape.width == 1 && shape.efficiency == 1 &&
                shape.transfer_time == Time() && shape.ceiling <= shape.capacity),
      planes_(shape.phases, PacketPlane(shape.stages, shape.width, shape.ceiling)),
      loss_(shape.width, shape.efficiency, chance),
      leaving_(shape.width) {
  for (int phase = 0; phase < shape.phases; ++phase) under_[phase] = &planes_[phase];
  preset(0);
}

void ShiftRegister::preset(unsigned high) {
  high_ = high;
  rose_.fill(long_ago);
  fell_.fill(long_ago);
  home_ = shape_.phases - 1;
  for (int phase = 0; phase < shape_.phases; ++phase) {
    if (is_up(phase) && !is_up(beside(phase, backwards))) home_ = phase;
  }
}

int ShiftRegister::beside(int phase, int direction) const {
  const int other = phase + direction;
  return other < 0 ? shape_.phases - 1 : other == shape_.phases ? 0 : other;
}

void ShiftRegister::follow_slope(Time at, unsigned high) {
  const unsigned before = std::exchange(high_, high);
  if (const Time since = std::exchange(slope_since_, never); since != never)
    hand_over(at, before == 0b01 ? 1 : 0, at - since);
  first_has_risen_ = first_has_risen_ || (high & ~before & 0b01) != 0;

  const bool is_slope = high == 0b01 || high == 0b10;
  const bool drops_out =
      shape_.has_output_gate && high == 0 && (before & 0b10) != 0 && first_has_risen_;
  const int low = high == 0b10 ? 0 : 1;
  if ((!is_slope && !drops_out) || !has_packets(low)) return;
  const bool is_step = low == home_;
  if (is_step && is_slope) slope_since_ = at;
  if (is_step && low == 1) first_has_risen_ = false;
  move(low, forwards, is_step);
}

void ShiftRegister::follow_wells(Time at, unsigned high) {
  // Of edges at one moment, a fall beside a phase that stays high goes first. Then no barrier is
  // missing for no time at all.
  const unsigned staying = high_ & high;
  for (int phase = 0; phase < shape_.phases; ++phase) {
    const unsigned neighbours = 1U << beside(phase, forwards) | 1U << beside(phase, backwards);
    const bool falls = ((high_ & ~high) >> phase & 1) != 0;
    if (falls && (staying & neighbours) != 0 && (high & ~staying) != 0) lower(at, phase);
  }
  for (int phase = 0; phase < shape_.phases; ++phase) {
    if (((high & ~high_) >> phase & 1) != 0) raise(at, phase);
  }
  for (int phase = 0; phase < shape_.phases; ++phase) {
    if (((high_ & ~high) >> phase & 1) != 0) lower(at, phase);
  }
}

void ShiftRegister::raise(Time at, int phase) {
  high_ |= 1U << phase;
  rose_[phase] = at;
  is_level_ = false;
  if (high_ == (1U << shape_.phases) - 1) return level_out(phase);
  // Charge that was stranded under low phases finds the new well.
  const int behind = beside(phase, backwards);
  const int ahead = beside(phase, forwards);
  if (!is_up(behind) && has_packets(behind)) {
    const bool is_step = behind == home_;
    if (is_step && fell_[behind] != long_ago) hand_over(at, behind, {});
    move(behind, forwards, is_step);
  }
  if (!is_up(ahead) && has_packets(ahead)) move(ahead, backwards, ahead == home_);
}

void ShiftRegister::lower(Time at, int phase) {
  // Charge may have come since the last barrier went.
  if (high_ == (1U << shape_.phases) - 1)
    level_out(static_cast<int>(std::max_element(rose_.begin(), rose_.begin() + shape_.phases) -
                               rose_.begin()));
  high_ &= ~(1U << phase);
  fell_[phase] = at;
  const int ahead = beside(phase, forwards);
  const int behind = beside(phase, backwards);
  if (is_up(ahead) && is_up(behind)) return split(phase);
  if (is_up(behind)) return move(phase, backwards, true);
  if (!is_up(ahead)) return;

  const int front = shape_.needs_two_phases ? beside(ahead, forwards) : ahead;
  hand_over(at, phase, is_up(front) ? at - std::max(rose_[ahead], rose_[front]) : Time());
  move(phase, forwards, true);
}

void ShiftRegister::hand_over(Time at, int phase, Time overlap) {
  if (overlap >= shape_.transfer_time) return;
  loss_.leave_behind(share_left_behind(overlap, shape_.transfer_time));
  if (on_mishap) on_mishap({Provenance::hurried, phase, at, overlap});
}

void ShiftRegister::move(int phase, int direction, bool is_step) {
  const int target = beside(phase, direction);
  if (direction == forwards && target == 0) {
    release(phase, is_step);
  } else if (direction == backwards && phase == 0) {
    if (is_step && before_step) before_step(backwards);
    if (is_step) --travel_;
    under_[phase]->shift_back();
  }
  if (phase == home_) home_ = target;
  if (under_[phase]->empty()) return;
  under_[target]->empty() ? std::swap(under_[phase], under_[target])
                          : under_[target]->take_all_of(*under_[phase]);
}

void ShiftRegister::release(int phase, bool is_step) {
  if (is_step && before_step) before_step(forwards);
  PacketPlane& plane = *under_[phase];
  // The rows of a field are added first, and then spill together.
  if (phase == home_ && plane.may_exceed(shape_.capacity)) plane.bloom(shape_.capacity);
  PacketPlane::Stage row = plane.shift_out(leaving_);
  if (is_step) {
    ++travel_;
    if (row.electrons > 0 && loss_.was_hurried(row.loss_mark))
      row.from.harms |= Provenance::hurried;
    loss_.step(leaving_, row.is_used ? row.loss_mark : loss_.mark());
  }
  on_leave(leaving_, row.from, is_step);
}

/// A phase that falls in the middle of a well cuts its packet in two.
void ShiftRegister::split(int phase) {
  const int ahead = beside(phase, forwards);
  const int behind = beside(phase, backwards);
  if (on_mishap) on_mishap({Provenance::cut, phase, fell_[phase]});
  const int home = home_ == phase ? ahead : home_;
  if (!under_[behind]->empty()) move(behind, forwards, false);
  if (!under_[ahead]->empty()) move(ahead, backwards, false);
  if (!under_[phase]->empty()) {
    PacketPlane& half = plane_for_charge(behind);
    under_[phase]->give_half_to(half);
    if (phase == 0) half.shift_back();
    move(phase, forwards, false);
  }
  home_ = home;
}

/// With no barrier left, the charge of each column spreads along all of it.
void ShiftRegister::level_out(int phase) {
  if (on_mishap) on_mishap({Provenance::levelled, phase, std::max(rose_[phase], Time())});
  if (std::exchange(is_level_, true)) return;
  for (int other = 1; other < shape_.phases; ++other) {
    if (under_[0]->empty()) std::swap(under_[0], under_[other]);
    under_[0]->take_all_of(*under_[other]);
  }
  under_[0]->level_out();
}

/// Planes are large, so an empty one that has its memory already serves before a new one.
PacketPlane& ShiftRegister::plane_for_charge(int phase) {
  is_level_ = false;
  for (int other = 0; other < shape_.phases && !under_[phase]->has_memory(); ++other) {
    if (under_[other]->empty() && under_[other]->has_memory())
      std::swap(under_[phase], under_[other]);
  }
  return *under_[phase];
}

void ShiftRegister::add_under(int phase, int stage, std::span<const int> packets,
                              const Provenance& from) {
  plane_for_charge(phase).add(stage, packets, loss_.mark(), from);
}

std::int64_t ShiftRegister::drain() {
  std::int64_t drained = loss_.drain();
  for (PacketPlane& plane : planes_) drained += plane.drain();
  return drained;
}

int ShiftRegister::charge(int stage, int column) const {
  int sum = 0;
  for (const PacketPlane& plane : planes_) sum += plane.charge(stage, column);
  return sum;
}

std::int64_t ShiftRegister::electrons() const {
  std::int64_t sum = loss_.electrons();
  for (const PacketPlane& plane : planes_) sum += plane.electrons();
  return sum;
}

std::int64_t ShiftRegister::lost() const {
  std::int64_t sum = 0;
  for (const PacketPlane& plane : planes_) sum += plane.lost();
  return sum;
}

}  // namespace camsim::imaging
