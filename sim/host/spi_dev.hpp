// Linux's /dev/spidevB.C, on a board's microcomputer port.
#pragma once

#include <memory>

#include "sim/host/board_link.hpp"
#include "sim/host/virtual_node.hpp"

namespace camsim {

void add_spi_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link,
                 const std::string& path);

}  // namespace camsim
