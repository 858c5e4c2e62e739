#pragma once

#include <memory>

#include "tools/camsim/command.hpp"

namespace camsim::cli {

std::unique_ptr<Command> list_command();
std::unique_ptr<Command> describe_command();
std::unique_ptr<Command> serve_command();
std::unique_ptr<Command> exec_command();
std::unique_ptr<Command> explore_command();
std::unique_ptr<Command> ctl_command();
std::unique_ptr<Command> trace_command();
std::unique_ptr<Command> capture_command();
std::unique_ptr<Command> run_command();
std::unique_ptr<Command> coverage_command();
std::unique_ptr<Command> decode_command();
std::unique_ptr<Command> diff_command();
std::unique_ptr<Command> measure_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> fit_command();
std::unique_ptr<Command> rules_command();
std::unique_ptr<Command> sensors_command();
std::unique_ptr<Command> chart_command();
std::unique_ptr<Command> hdl_command();
std::unique_ptr<Command> lab_command();
std::unique_ptr<Command> doctor_command();

/// In the order of the help text.
std::vector<std::unique_ptr<Command>> all_commands();

}  // namespace camsim::cli
