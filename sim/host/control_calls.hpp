#pragma once

#include "sim/boards/simulation.hpp"
#include "sim/host/control_server.hpp"

namespace camsim {

/// get, set and reset.
void add_board_calls(ControlServer& server, Simulation& simulation);

}  // namespace camsim
