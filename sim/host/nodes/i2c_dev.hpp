// Linux's /dev/i2c-N, with its limits and its errors, on a board's bus.
#pragma once

#include <memory>

#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/link/board_link.hpp"

namespace camsim {

void add_i2c_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, int number,
                 int board);

}  // namespace camsim
