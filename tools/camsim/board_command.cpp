#include "tools/camsim/board_command.hpp"

#include "sim/base/error.hpp"
#include "sim/simulation/simulation.hpp"

namespace camsim::cli {

BoardCommand::BoardCommand(Help help) : Command(std::move(help)) {
  arguments_ = {{"BOARD", "", "One of those that 'camsim list' shows", &board_, true}};
  board_arguments_.add_to(arguments_);
}

Time BoardCommand::time_option(std::string_view option, const std::string& text,
                               Simulation& simulation) {
  return within(std::string(option), [&] { return simulation.resolve(Duration(text)); });
}

}  // namespace camsim::cli
