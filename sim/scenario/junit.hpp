#pragma once

#include "sim/scenario/runner.hpp"

namespace camsim::scenario {

/// The XML that CI systems read.
std::string to_junit(const std::vector<Outcome>& outcomes);

}  // namespace camsim::scenario
