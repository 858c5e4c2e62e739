// GTKWave's compressed format, through its own library.
#pragma once

#include <memory>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

std::unique_ptr<Reader> open_fst(const Path& path);

[[noreturn]] void fail_damaged_fst(const Path& path);

}  // namespace camsim::wave
