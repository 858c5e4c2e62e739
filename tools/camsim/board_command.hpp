// The base of every command that takes a BOARD.
#pragma once

#include "sim/simulation/board_arguments.hpp"
#include "tools/camsim/command.hpp"

namespace camsim {
class Simulation;
}

namespace camsim::cli {

class BoardCommand : public Command {
 protected:
  explicit BoardCommand(Help help);

  virtual BoardOptions board_options() const { return board_arguments_.options_for(board_); }

  static Time time_option(std::string_view option, const std::string& text, Simulation& simulation);

  std::string board_;

 private:
  BoardArguments board_arguments_;
};

}  // namespace camsim::cli
