#include "sim/boards/drive/pulse_faults.hpp"

namespace camsim {

FaultyWiring::FaultyWiring(const PulseFaults& faults, SampleSink& sink) : first_(&sink) {
  if (const EdgeMoves moves = faults.moves(); moves.pins() != 0)
    first_ = &mover_.emplace(moves, *first_);
  if ((faults.swapped | faults.held | faults.rewired) != 0)
    first_ = &wires_.emplace(faults, *first_);
  if (faults.shifted != 0) first_ = &shifter_.emplace(faults.shifted, faults.delay, *first_);
}

PinMask FaultyWiring::Wires::wired(PinMask levels) const {
  const auto cross = [&levels](PinMask both) {
    if (const PinMask high = levels & both; high != 0 && high != both) levels ^= both;
  };
  cross(faults_.swapped);
  levels = with_level(levels, faults_.held, faults_.held_high);
  cross(faults_.rewired);
  return levels;
}

void FaultyWiring::Wires::take(std::span<const Sample> samples) {
  out_.assign(samples.begin(), samples.end());
  for (Sample& sample : out_) sample.levels = wired(sample.levels);
  sink_.take(out_);
}

void FaultyWiring::Wires::take_repeat(const Repeat& repeat) {
  for (int n = 0; const auto& [at, levels] : repeat.cycle) cycle_[n++] = {at, wired(levels)};
  sink_.take_repeat({std::span(cycle_).first(repeat.cycle.size()), repeat.period, repeat.passes});
}

}  // namespace camsim
