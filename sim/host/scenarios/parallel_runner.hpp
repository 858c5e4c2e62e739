// Runs scenarios side by side, each in a child process, so that a crash fails only its own case.
#pragma once

#include <functional>

#include "sim/scenario/runner.hpp"

namespace camsim::scenario {

/// Runs at most `jobs` at once. Calls `report` in the scenarios' order, whatever order they end
/// in. Throws Interrupted on Ctrl-C.
std::vector<Outcome> run_scenarios(const std::vector<Scenario>& scenarios,
                                   const RunOptions& options, int jobs,
                                   const std::function<void(const Outcome&)>& report);

}  // namespace camsim::scenario
