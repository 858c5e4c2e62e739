// What a board of the lab looks at, when nobody has said.
#pragma once

#include <string>
#include <vector>

#include "sim/boards/names.hpp"

namespace camsim::lab {

/// A scene worth looking at, well exposed, as NAME=VALUE.
std::vector<std::string> showcase(std::string_view board);

/// Puts those in front of the user's own, unless these say anything of the scene or its exposure.
void add_showcase(std::string_view board, std::vector<Assignment>& set);

}  // namespace camsim::lab
