#include "sim/boards/drive/pulse_faults.hpp"

namespace camsim {

FaultyWiring::FaultyWiring(const PulseFaults& faults, SampleSink& sink)
    : faults_(faults),
      wires_are_right_((faults.shifted | faults.swapped | faults.held | faults.rewired) == 0),
      sink_(faults.moves().pins() != 0 ? mover_.emplace(faults.moves(), sink) : sink) {}

PinMask FaultyWiring::wired(PinMask levels) const {
  const auto cross = [&levels](PinMask both) {
    if (const PinMask high = levels & both; high != 0 && high != both) levels ^= both;
  };
  levels = (levels & ~faults_.shifted) | late_level_;
  cross(faults_.swapped);
  levels = with_level(levels, faults_.held, faults_.held_high);
  cross(faults_.rewired);
  return levels;
}

void FaultyWiring::take(std::span<const Sample> samples) {
  if (wires_are_right_) return sink_.take(samples);
  out_.clear();
  for (const Sample& sample : samples) {
    if (!given_) given_ = sample.levels, late_level_ = sample.levels & faults_.shifted;
    if (((sample.levels ^ *given_) & faults_.shifted) != 0)
      late_edges_.push_back(sample.at + faults_.delay);
    for (; !late_edges_.empty() && late_edges_.front() <= sample.at; late_edges_.pop_front()) {
      late_level_ ^= faults_.shifted;
      if (late_edges_.front() < sample.at) out_.push_back({late_edges_.front(), wired(*given_)});
    }
    given_ = sample.levels;
    out_.push_back({sample.at, wired(sample.levels)});
  }
  sink_.take(out_);
}

}  // namespace camsim
