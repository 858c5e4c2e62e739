// sigrok's session files: a zip archive with a description, and the samples in chunks.
#pragma once

#include <memory>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

std::unique_ptr<Reader> open_sigrok(const Path& path, const ReadOptions& options);

}  // namespace camsim::wave
