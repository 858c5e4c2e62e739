// An i2cdump listing, as assignments to the registers of the board's sensor.
#pragma once

#include "sim/simulation/board_options.hpp"

namespace camsim {

/// Puts them in front of `options.set`, which therefore wins. What a host cannot store is left out.
void add_register_preset(const Path& listing, BoardOptions& options);

}  // namespace camsim
