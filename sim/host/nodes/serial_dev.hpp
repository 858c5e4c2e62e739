// Makes a board's pseudo-terminal pass for a serial port: modem lines, sysfs, and fixed names.
#pragma once

#include <memory>

#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/nodes/board_link.hpp"

namespace camsim {

/// `port` is the terminal, or a link to it.
void add_serial_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, const Path& port,
                    const std::vector<std::string>& aliases);

}  // namespace camsim
