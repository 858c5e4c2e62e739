// The two things that are drawn: a board's pins, and where two files differ.
#pragma once

#include <memory>

#include "sim/wave/diff.hpp"
#include "sim/wave/writer.hpp"

namespace camsim::wave {

std::unique_ptr<Writer> create_chart(const Path& path, const Layout& layout);

/// Both files around their first difference, or at their start if there is none.
std::string chart_of_difference(const Path& first, const Path& second, const DiffResult& result);

}  // namespace camsim::wave
