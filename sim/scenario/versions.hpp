// A recording holds to the picosecond, so it replays with the timing of the camsim that made it.
#pragma once

#include "sim/base/document.hpp"
#include "sim/simulation/board_options.hpp"

namespace camsim::scenario {

/// The `version` that new recordings carry.
inline constexpr int newest_version = 3;

/// Gives the constants that have changed since the document's version their values of then.
void restore_constants_of_its_version(const Node& document, BoardOptions& options);

}  // namespace camsim::scenario
