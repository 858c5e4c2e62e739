// Finds which of two files' signals have the same path, or as nearly the same as is unambiguous.
#pragma once

#include <array>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

struct Candidate {
  const Signal* signal;
  std::string_view path;  ///< Below the scope that is being matched.
  bool taken = false;
  bool ambiguous = false;
};

struct Match {
  enum class By { path, tail, leaf };

  std::array<const Signal*, 2> signals;
  By by;
};

/// First whole paths, as spelt and then loosely; then paths below another top scope; then ever
/// shorter tails. Each step sees only what the ones before it have left.
std::vector<Match> match_signals(std::array<std::vector<Candidate>, 2>& candidates);

}  // namespace camsim::wave
