// Fits a board's register defaults and delays to the replies in a capture of its bus.
#pragma once

#include "sim/fit/findings.hpp"
#include "sim/traffic/replay.hpp"

namespace camsim::fit {

/// Adds to `findings`, and starts from the numbers that it has changed already. Returns false if
/// the capture has no reply to compare, and then adds nothing.
bool fit_replies(traffic::Capture& capture, const traffic::Probing& probing,
                 traffic::ReplayOptions options, Findings& findings);

}  // namespace camsim::fit
