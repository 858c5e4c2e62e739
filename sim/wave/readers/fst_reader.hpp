// GTKWave's compressed format. A file gives the signals and changes of the VCD that fst2vcd makes
// of it.
#pragma once

#include <memory>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

std::unique_ptr<Reader> open_fst(const Path& path);

}  // namespace camsim::wave
