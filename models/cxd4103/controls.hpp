// The parameters that the firmware writes, and what stops it (notes 11.1).
#pragma once

#include <string_view>

#include "models/cxd4103/parameters.hpp"

namespace camsim::cxd4103 {

struct Control {
  int first;  ///< The addresses of its first and last bytes.
  int last;
  unsigned mask;  ///< Of each.
  bool (*running)(const Parameters&);
  std::string_view release;  ///< The assignment that stops it, and least else.

  bool covers(Bits bits) const {
    return bits.address >= first && bits.address <= last && (bits.mask() & mask) != 0;
  }
};

/// What writes these bits in every field with the parameters as they are; null if nothing does.
const Control* control_of(Bits bits, const Parameters& parameters);

/// The first parameter in a run of bytes that a running control has moved from its stored value.
const Field* first_moved(int address, int count, const Parameters& parameters,
                         const Parameters& stored);

}  // namespace camsim::cxd4103
