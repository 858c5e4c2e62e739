// Decides which signal of one file is which of another.
#pragma once

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

/// From --map A=B.
struct Mapping {
  std::string first;
  std::string second;

  static Mapping parse(std::string_view text);
};

struct Pairing {
  struct Pair {
    std::string name;
    int wires[2];
  };

  std::vector<Pair> pairs;
  std::vector<std::string> only_in[2];
};

/// Mapped names first, then equal paths, then equal names. Fails if that pairs nothing.
Pairing pair_signals(const Reader& first, const Reader& second, const std::vector<Mapping>& map);

}  // namespace camsim::wave
