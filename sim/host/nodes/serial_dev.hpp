// Makes a board's pseudo-terminal behave as a UART behind Linux's serial driver.
#pragma once

#include <memory>

#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/link/board_link.hpp"
#include "sim/host/nodes/serial_names.hpp"

namespace camsim {

void add_serial_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, SerialNames names);

}  // namespace camsim
