// Chooses the names under /dev of a board's ports.
#pragma once

#include <map>
#include <memory>

#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/link/board_link.hpp"

namespace camsim {

/// Adds a node for each port, under those of `fixed_names` that suit it or else under a free name.
/// Returns the environment variables that name the nodes. Boards count from 1.
std::map<std::string, std::string> add_board_nodes(VirtualFiles& files,
                                                   const std::shared_ptr<BoardLink>& link,
                                                   const std::vector<std::string>& fixed_names,
                                                   int board);

}  // namespace camsim
