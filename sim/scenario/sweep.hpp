// The key `sweep`, which makes many cases of one scenario.
#pragma once

#include "sim/base/document.hpp"
#include "sim/boards/names.hpp"

namespace camsim::scenario {

inline constexpr std::size_t most_cases = 10'000;

/// The values of each case. A map of lists or ranges gives every combination; a list of maps gives
/// one case for each.
std::vector<std::vector<Assignment>> parse_sweep(const Node& node);

}  // namespace camsim::scenario
