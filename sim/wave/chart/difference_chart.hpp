// Draws where two files differ.
#pragma once

#include <string>

#include "sim/wave/judge/diff.hpp"

namespace camsim::wave {

/// Both files around their first difference, or at their start if there is none.
std::string chart_of_difference(const Path& first, const Path& second, const DiffResult& result);

}  // namespace camsim::wave
