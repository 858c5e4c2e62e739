// The settings by which users break, and mend, the wiring between a timing generator and its CCD.
#pragma once

#include "sim/boards/board.hpp"
#include "sim/boards/drive/pulse_faults.hpp"

namespace camsim {

/// Adds `fault.hold_pin`, `fault.swap_pins`, `fault.shift_pin`, `fault.retime`, `rewire` and
/// `retime` to the board's names. They may name any of `pins`. Each calls `before_change`, and then
/// changes `faults`, which must last as long as the board.
void add_pulse_fault_settings(Board& board, PulseFaults& faults, PinMask pins,
                              const Action& before_change);

}  // namespace camsim
