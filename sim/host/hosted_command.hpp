// Runs a command that finds one or more boards under /dev. Each function returns its exit status.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/base/files.hpp"
#include "sim/host/exec/virtual_node.hpp"

namespace camsim {

class Server;

struct Hosting {
  struct Guest {
    Path socket;
    std::vector<std::string> fixed_names;
  };

  std::vector<std::string> fixed_names;  ///< Of the first board's ports.
  std::vector<Guest> further_boards;
  bool virtual_devices = true;
  std::optional<View> view;
};

/// Starts the server, and runs the board meanwhile.
int host_command(Server& server, const std::vector<std::string>& command,
                 const Hosting& hosting = {});

/// The first board is one that already runs, too.
int attach_command(const Path& socket, const std::vector<std::string>& command,
                   const Hosting& hosting);

}  // namespace camsim
