// The step `run`, which needs a system that can start programs.
#pragma once

#include "sim/scenario/step.hpp"

namespace camsim::scenario {

/// For `RunOptions::parse_run`. The step takes over the standard streams, the working folder and
/// the process group while its program runs, so its scenario needs a process of its own.
Step parse_run(const Node& node, Context& context);

}  // namespace camsim::scenario
