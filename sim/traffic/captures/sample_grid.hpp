#pragma once

#include <optional>
#include <vector>

#include "models/common/time.hpp"

namespace camsim::traffic {

/// The step of which all these times between edges are multiples, if they are of enough lengths to
/// show one. A file's digits may have rounded each edge to `tick`, or to a nanosecond.
std::optional<Time> grid_of(std::vector<Time> intervals, Time tick);

}  // namespace camsim::traffic
