// Linux's /dev/spidevB.C, on a board's microcomputer port.
#pragma once

#include <memory>

#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/link/board_link.hpp"

namespace camsim {

void add_spi_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link,
                 const std::string& path, int board);

}  // namespace camsim
