#pragma once

#include <string>
#include <vector>

namespace camsim {

class Server;

/// Runs the board, and a command that finds it under /dev. Returns the command's exit status.
int host_command(Server& server, const std::vector<std::string>& command);

}  // namespace camsim
