// What a board's host can ask for, and what it can do wrong.
#pragma once

#include <string>
#include <vector>

#include "models/common/report.hpp"

namespace camsim {

std::vector<Rule> rules_of(std::string_view board);
/// As the traffic log names them.
std::vector<std::string> commands_of(std::string_view board);

}  // namespace camsim
