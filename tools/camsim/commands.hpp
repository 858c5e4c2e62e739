#pragma once

#include <memory>

#include "tools/camsim/command.hpp"

namespace camsim::cli {

std::unique_ptr<Command> list_command();
std::unique_ptr<Command> describe_command();
std::unique_ptr<Command> serve_command();
std::unique_ptr<Command> exec_command();
std::unique_ptr<Command> ctl_command();
std::unique_ptr<Command> trace_command();
std::unique_ptr<Command> run_command();

}  // namespace camsim::cli
