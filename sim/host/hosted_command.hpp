// Runs a command that finds one or more boards under /dev. Each function returns its exit status.
#pragma once

#include <chrono>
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
  /// The server's speed is then a limit, and further boards must be paused at their start.
  bool virtual_time = false;
  std::chrono::seconds epoch =
      std::chrono::sys_days(std::chrono::year(2000) / 1 / 1).time_since_epoch();
};

/// Starts the server, and runs the board meanwhile.
int host_command(Server& server, const std::vector<std::string>& command,
                 const Hosting& hosting = {});

/// The first board is one that already runs, too.
int attach_command(const Path& socket, const std::vector<std::string>& command,
                   const Hosting& hosting);

}  // namespace camsim
