// Linux's /dev/gpiochipN, in both versions of its interface, on a board's pins.
#pragma once

#include <memory>

#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/link/board_link.hpp"

namespace camsim {

void add_gpio_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, int number,
                  int board);

}  // namespace camsim
