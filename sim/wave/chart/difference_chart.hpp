// Draws where two files differ.
#pragma once

#include <string>

#include "sim/wave/diff/diff.hpp"

namespace camsim::wave {

/// Both files around their first difference, or at their start if there is none. It reads
/// them again.
std::string chart_of_difference(const DiffResult& result, const ReadOptions& reading);

}  // namespace camsim::wave
