// Fits a board's numbers to a capture of its timing pins.
#pragma once

#include <optional>

#include "sim/fit/findings.hpp"
#include "sim/simulation/board_options.hpp"

namespace camsim::fit {

struct PinFitOptions {
  BoardOptions board;
  Path capture;
  wave::Request request = {};
  /// How far a real edge may be from its clock, for the delays of drivers and probes. By default, a
  /// quarter of a clock.
  std::optional<Duration> tolerance = {};
};

/// Adds to `findings`. Returns false if the capture has no pin that could be judged, and then adds
/// only notes. Fails for a file that cannot be read, or that has none of the board's pins.
bool fit_pins(const PinFitOptions& options, Findings& findings);

}  // namespace camsim::fit
