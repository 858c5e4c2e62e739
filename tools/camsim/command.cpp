#include "tools/camsim/command.hpp"

#include <memory>

#include "sim/base/error.hpp"
#include "sim/base/files.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"
#include "sim/host/os/descriptor.hpp"
#include "tools/camsim/commands.hpp"

namespace camsim::cli {

std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  for (const auto make :
       {list_command,   describe_command, serve_command,   exec_command,    explore_command,
        ctl_command,    trace_command,    capture_command, run_command,     coverage_command,
        decode_command, fit_command,      diff_command,    measure_command, check_command,
        rules_command,  sensors_command,  chart_command,   hdl_command,     lab_command,
        doctor_command}) {
    commands.push_back(make());
  }
  return commands;
}

void Command::take_verbatim(const std::vector<std::string>& words) {
  for (const Argument& argument : arguments_) {
    auto* const* list = std::get_if<std::vector<std::string>*>(&argument.target);
    if (list == nullptr || argument.names.starts_with('-')) continue;
    (*list)->insert((*list)->end(), words.begin(), words.end());
    return;
  }
  if (!words.empty()) fail("{} takes nothing after --", help_.name);
}

void print_line(std::string_view text) {
  if (write_fully(STDOUT_FILENO, printable(text) + '\n')) return;
  if (errno == EPIPE) throw Interrupted();  // As under `| head`: nobody wants more.
  fail_errno("cannot write the output");
}

}  // namespace camsim::cli
