#include "sim/boards/ports/link_faults.hpp"

#include <cmath>

#include "models/imaging/sensing.hpp"

namespace camsim {

std::uint64_t Dice::roll() { return imaging::hash_of(faults_.seed, ++key_); }

bool Dice::strike(double chance) {
  return chance > 0 && std::ldexp(static_cast<double>(roll() >> 11), -53) < chance;
}

std::size_t Dice::below(std::size_t count) { return roll() % count; }

Byte Dice::maybe_corrupt(Byte byte, LinkFaults::Way way) {
  return faults_.reach(way) && strike(faults_.corrupt) ? byte ^ 1 << below(8) : byte;
}

}  // namespace camsim
