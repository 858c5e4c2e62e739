// A text format for goldens, in which a run of equal pulses takes one line.
// docs/reference/waveform-files.md describes it.
#pragma once

#include <memory>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

inline constexpr std::string_view pulses_signature = "camsim-pulses 1";

std::unique_ptr<Reader> open_pulses(const Path& path);

}  // namespace camsim::wave
