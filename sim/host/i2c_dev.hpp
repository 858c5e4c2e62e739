// Linux's /dev/i2c-N, with its limits and its errors, on a board's bus.
#pragma once

#include "sim/boards/host_i2c.hpp"
#include "sim/host/virtual_node.hpp"

namespace camsim {

/// A number that no real adapter has.
int free_i2c_bus_number();

/// The bus must outlive the files.
void add_i2c_dev(VirtualFiles& files, HostI2c& bus, int number, std::string_view board);

}  // namespace camsim
