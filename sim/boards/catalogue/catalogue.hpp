// The boards that users can name: those of boards.inc, and the plug-ins.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/boards/board_type.hpp"

namespace camsim {

/// Returns the boards that `camsim list` shows: ours in the order of boards.inc, and then the
/// plug-ins. The first is the one that the lab opens by default.
std::span<const BoardType> board_types();

/// Returns the board or the part of this name, whatever its case. Otherwise it fails with the
/// nearest name, and with `plugin_refusals`.
const BoardType& board_type(std::string_view name);

/// Returns one message for each plug-in that could not be used, with its file and the cause.
std::span<const std::string> plugin_refusals();

}  // namespace camsim
