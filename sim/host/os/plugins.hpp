// Finds and loads the boards that CAMSIM_BOARD_PATH leads to.
#pragma once

#include "sim/base/platform.hpp"

namespace camsim {

/// Returns each file in the order of the path, and each place on it that has no plug-in.
std::vector<Platform::Plugin> load_plugins_on_board_path();

}  // namespace camsim
