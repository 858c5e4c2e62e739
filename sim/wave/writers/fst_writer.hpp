// GTKWave's compressed format. Its own writer keeps one list for all changes and sorts them out
// later, which would take most of a trace's time. This writes the same sections.
#pragma once

#include <memory>

#include "sim/wave/writers/writer.hpp"

namespace camsim::wave {

std::unique_ptr<Writer> create_fst(const Path& path, const Layout& layout);

}  // namespace camsim::wave
