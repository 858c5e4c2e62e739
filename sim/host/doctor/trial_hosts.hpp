// The host programs that `doctor` runs under `exec`. They are part of camsim, because a bare system
// has no others. Each fails, saying what it saw, unless all is as it should be.
#pragma once

namespace camsim {

/// Talks to an SS-11X through its serial port.
void use_serial_port();
/// Uses the I2C bus and the GPIO chip of an MB86S02.
void use_nodes();
/// Finds the GPIO chip of any board.
void use_private_view();
void use_virtual_time();

}  // namespace camsim
