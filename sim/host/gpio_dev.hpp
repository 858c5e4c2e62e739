// Linux's /dev/gpiochipN, in both versions of its interface, on a board's pins.
#pragma once

#include <memory>

#include "sim/host/board_link.hpp"
#include "sim/host/virtual_node.hpp"

namespace camsim {

void add_gpio_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, int number);

}  // namespace camsim
