// A board's pins as a timing chart in SVG.
#pragma once

#include <memory>

#include "sim/wave/writers/writer.hpp"

namespace camsim::wave {

std::unique_ptr<Writer> create_chart(const Path& path, const Layout& layout);

}  // namespace camsim::wave
