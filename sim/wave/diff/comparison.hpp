// The pass over two files that compares them, once their signals are paired and their times agree.
#pragma once

#include "sim/wave/diff/diff.hpp"

namespace camsim::wave {

/// Fills in the differences, and where the comparison ends. The sides must stand at `result.start`.
void compare_sides(Side (&sides)[2], const DiffOptions& options, DiffResult& result);

}  // namespace camsim::wave
