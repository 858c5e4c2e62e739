// GTKWave's compressed format. Its library reads it for us, but as a writer it keeps one list for
// all changes and sorts them out later, which takes most of a trace's time. This writes the same
// bytes.
#pragma once

#include <memory>

#include "sim/wave/writers/writer.hpp"

namespace camsim::wave {

std::unique_ptr<Writer> create_fst(const Path& path, const Layout& layout);

}  // namespace camsim::wave
