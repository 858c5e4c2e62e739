// The host programs that `doctor` runs under `exec`. They are part of camsim, because a bare system
// has no others. Each fails, saying what it saw, unless all is as it should be.
#pragma once

namespace camsim {

/// Of an SS-11X.
void use_serial_port();
/// Of an MB86S02: its I2C bus and its GPIO chip.
void use_nodes();
/// Finds the GPIO chip of any board.
void use_private_view();
void use_virtual_time();

}  // namespace camsim
