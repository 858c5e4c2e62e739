// A text format for goldens, in which a run of equal pulses takes one line. docs/waveforms.md
// describes it.
#pragma once

#include <memory>

#include "sim/wave/reader.hpp"
#include "sim/wave/writer.hpp"

namespace camsim::wave {

inline constexpr std::string_view pulses_signature = "camsim-pulses 1";

std::unique_ptr<Reader> open_pulses(const Path& path);
std::unique_ptr<Writer> create_pulses(const Path& path, const Layout& layout);

}  // namespace camsim::wave
