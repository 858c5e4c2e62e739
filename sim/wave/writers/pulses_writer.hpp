// A text format for goldens, in which a run of equal pulses takes one line.
#pragma once

#include <memory>

#include "sim/wave/writers/writer.hpp"

namespace camsim::wave {

std::unique_ptr<Writer> create_pulses(const Path& path, const Layout& layout);

}  // namespace camsim::wave
