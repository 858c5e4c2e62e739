// What to do so that a camera leaves a register at the value that the user gives it.
#pragma once

#include <optional>
#include <string>

#include "sim/boards/names.hpp"

namespace camsim {

/// Empty for a register that is meant to clear itself. A board that is not known here gets general
/// advice.
std::optional<std::string> overwrite_remedy(std::string_view board, const Names& names,
                                            const Field& field);

}  // namespace camsim
