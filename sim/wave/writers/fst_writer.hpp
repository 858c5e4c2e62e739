// GTKWave's compressed format, through its own library.
#pragma once

#include <memory>

#include "sim/wave/writers/writer.hpp"

namespace camsim::wave {

std::unique_ptr<Writer> create_fst(const Path& path, const Layout& layout);

}  // namespace camsim::wave
