#include "models/imaging/sensor/vertical_register.hpp"

#include <algorithm>
#include <utility>

#include "models/imaging/kernels/kernels.hpp"

namespace camsim::imaging {
namespace {

constexpr int forward = 1;
constexpr int backward = -1;

constexpr int neighbour(int gate, int direction) { return (gate + direction + 4) % 4; }

}  // namespace

void VerticalRegister::GatePlane::straighten() {
  std::rotate(packets.values.begin(),
              packets.values.begin() + std::exchange(first, 0) * packets.width,
              packets.values.end());
}

void VerticalRegister::GatePlane::clear() {
  std::ranges::fill(packets.values, 0);
  empty = true;
}

VerticalRegister::VerticalRegister(Photodiodes& photodiodes) : photodiodes_(photodiodes) {
  const CcdGeometry& chip = photodiodes.type().geometry;
  for (GatePlane& plane : planes_) plane.packets = {chip.columns(), chip.stages() + 1};
}

void VerticalRegister::read_out(int sensor_gate, Time at) {
  const int gate = 2 * sensor_gate;
  if (!high_[gate]) return;
  GatePlane& plane = planes_[gate];
  plane.straighten();
  photodiodes_.read_out(sensor_gate, at, plane.packets);
  plane.empty = false;
  may_overflow_ = true;
}

void VerticalRegister::set_gate(int gate, bool high) {
  if (std::exchange(high_[gate], high) == high) return;
  const bool ahead = high_[neighbour(gate, forward)];
  const bool behind = high_[neighbour(gate, backward)];
  if (high && std::ranges::count(high_, true) == 4) {
    level_out();
  } else if (high) {
    // Charge that was stranded under low gates finds the new well.
    if (!behind) move(neighbour(gate, backward), forward);
    if (!ahead && !planes_[neighbour(gate, forward)].empty)
      move(neighbour(gate, forward), backward);
  } else if (ahead && behind) {
    split(gate);
  } else if (ahead || behind) {
    move(gate, ahead ? forward : backward);
    if (gate == (ahead ? 3 : 0)) travel_ += ahead ? forward : backward;
  }
  // Overfull packets spill once they have been mixed and moved together.
  if (gate == 3 && !high && std::exchange(may_overflow_, false)) {
    planes_[0].straighten();
    photodiodes_.bloom(planes_[0].packets);
  }
}

void VerticalRegister::move(int from, int direction) {
  GatePlane& source = planes_[from];
  GatePlane& target = planes_[neighbour(from, direction)];
  const int stages = source.packets.height;
  const int columns = source.packets.width;
  if (from == 3 && direction == forward) {
    on_leave(source.row(0));
    std::fill_n(source.row(0), columns, 0);
    source.first = (source.first + 1) % stages;
  } else if (from == 0 && direction == backward) {
    source.first = (source.first + stages - 1) % stages;
    std::fill_n(source.row(0), columns, 0);  // Off the far end.
  }
  if (source.empty) return;
  if (target.empty) return std::swap(source, target);

  for (int stage = 0; stage < stages; ++stage)
    merge_packets(source.row(stage), columns, target.row(stage));
  source.clear();
}

/// A gate that falls in the middle of a well cuts its packet in two.
void VerticalRegister::split(int gate) {
  if (!planes_[neighbour(gate, backward)].empty) move(neighbour(gate, backward), forward);
  if (!planes_[neighbour(gate, forward)].empty) move(neighbour(gate, forward), backward);
  GatePlane& plane = planes_[gate];
  if (plane.empty) return;
  if (std::ranges::all_of(plane.packets.values, [](auto electrons) { return electrons == 0; }))
    return plane.clear();

  GatePlane rest = plane;
  for (auto& electrons : plane.packets.values) electrons /= 2;
  for (auto& electrons : rest.packets.values) electrons -= electrons / 2;
  move(gate, backward);
  planes_[gate] = std::move(rest);
  move(gate, forward);
}

/// With no barrier left, the charge of each column spreads along all of it.
void VerticalRegister::level_out() {
  GatePlane& kept = planes_[0];
  std::vector<int> totals(kept.packets.width);
  for (GatePlane& plane : planes_) {
    if (plane.empty) continue;
    for (int stage = 0; stage < plane.packets.height; ++stage)
      add_to_sums(plane.row(stage), plane.packets.width, totals.data());
    plane.clear();
  }
  for (int& total : totals) total = std::min(total / kept.packets.height, 0xFFFF);
  for (int stage = 0; stage < kept.packets.height; ++stage)
    std::ranges::copy(totals, kept.row(stage));
  kept.empty = false;
}

}  // namespace camsim::imaging
