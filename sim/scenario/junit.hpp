#pragma once

#include "sim/scenario/runner.hpp"

namespace camsim::scenario {

/// The outcomes as a JUnit report, the XML that CI systems read.
std::string to_junit(const std::vector<Outcome>& outcomes);

}  // namespace camsim::scenario
