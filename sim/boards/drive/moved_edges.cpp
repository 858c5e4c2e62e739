#include "sim/boards/drive/moved_edges.hpp"

#include <algorithm>
#include <bit>

namespace camsim {

PinMask EdgeMoves::pins() const {
  PinMask moved = 0;
  for (int pin = 0; pin < std::ssize(delays); ++pin)
    moved = with_level(moved, mask_of(pin), delays[pin] != std::array<Time, 2>{});
  return moved;
}

EdgeMoves EdgeMoves::operator+(const EdgeMoves& other) const {
  EdgeMoves sum = *this;
  for (std::size_t pin = 0; pin < delays.size(); ++pin) {
    for (const int level : {0, 1}) sum.delays[pin][level] += other.delays[pin][level];
  }
  return sum;
}

MovedEdges::MovedEdges(const EdgeMoves& moves, SampleSink& sink)
    : moves_(moves), moved_pins_(moves.pins()), sink_(sink) {
  for (const auto& [fall, rise] : moves.delays) lead_ = std::max({lead_, -fall, -rise});
}

void MovedEdges::take(std::span<const Sample> samples) {
  if (samples.empty()) return;
  if (!given_) {
    given_ = samples.front().levels;
    planned_.push_back({samples.front().at, ~PinMask{0}, *given_});
    last_edges_.fill(samples.front().at);
  }
  for (const auto& [at, levels] : samples) {
    const PinMask changed = levels ^ *given_;
    given_ = levels;
    if ((changed & ~moved_pins_) != 0) plan(at, ~moved_pins_, levels);
    for (PinMask rest = changed & moved_pins_; rest != 0; rest &= rest - 1) {
      const int pin = std::countr_zero(rest);
      last_edges_[pin] = std::max(last_edges_[pin], at + moves_.delays[pin][levels >> pin & 1]);
      plan(last_edges_[pin], mask_of(pin), levels);
    }
  }
  release(samples.back().at - lead_);
}

void MovedEdges::plan(Time at, PinMask pins, PinMask levels) {
  planned_.emplace_back();
  auto place = planned_.end() - 1;
  for (; place != planned_.begin() && place[-1].at > at; --place) *place = place[-1];
  *place = {at, pins, levels};
}

void MovedEdges::release(Time before) {
  // Clock edges are rounded to picoseconds. One that is moved onto another must meet it every time.
  constexpr Time rounding(4);
  out_.clear();
  auto next = planned_.begin();
  while (next != planned_.end() && next->at + rounding < before) {
    const Time at = next->at;
    for (; next != planned_.end() && next->at <= at + rounding; ++next)
      levels_ = (levels_ & ~next->pins) | (next->levels & next->pins);
    out_.push_back({at, levels_});
  }
  planned_.erase(planned_.begin(), next);
  if (!out_.empty()) sink_.take(out_);
}

}  // namespace camsim
