// Tables of samples, as logic analysers, FPGA debuggers and oscilloscopes export them.
#pragma once

#include <memory>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

std::unique_ptr<Reader> open_csv(const Path& path, const ReadOptions& options);

}  // namespace camsim::wave
