#include "sim/host/doctor/abilities.hpp"

#include <algorithm>

#include "sim/base/arguments.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/host/doctor/timed_run.hpp"
#include "sim/host/doctor/trial_hosts.hpp"
#include "sim/host/system/diagnosis.hpp"
#include "sim/host/system/process_memory.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

using CommandLine = std::vector<std::string>;
using TrialTimeout = std::chrono::milliseconds;

constexpr std::string_view trial_bench = R"(`timescale 1ns / 1ps
module bench;
  wire hd;
  camsim_cxd1261 #(.UNUSED("CL H1 H2 RG SH?")) camera (.HD(hd));
  initial begin
    repeat (3) @(posedge hd);
    $display("HD pulses");
    $finish;
  end
endmodule
)";

/// How sh, make and a Verilator before 5 fail.
constexpr const char* signs_of_a_missing_tool[] = {"not found", "error 127", "exited with 127",
                                                   "++: no such file", "invalid option"};

CommandLine joined_words(CommandLine first, const CommandLine& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The first line that has the mark, or nothing.
std::string line_with(const std::string& text, std::string_view mark) {
  for (const std::string& line : split(text, "\n")) {
    if (lower_case(line).find(mark) != line.npos) return line;
  }
  return "";
}

/// Returns its output.
std::string run_self(const CommandLine& arguments, TrialTimeout timeout) {
  const TimedRun run = run_with_timeout(joined_words({own_program()}, arguments), timeout);
  if (run.failure.empty()) return run.output;
  // A warning has the cause, where the host's error has only the effect.
  for (const std::string_view mark : {" cannot work here, though --view trapped may: ",
                                      " cannot work here: ", " cannot work: ", "error: "}) {
    if (const std::string line = line_with(run.output, mark); !line.empty())
      fail("{}", line.substr(lower_case(line).find(mark) + mark.size()));
  }
  fail("'camsim {}' {}", arguments.front(), run.failure);
}

/// Returns its output.
std::string run_tool(const CommandLine& command, TrialTimeout timeout, const Path& folder) {
  const TimedRun run = run_with_timeout(command, timeout, folder);
  if (run.failure.empty()) return run.output;
  std::string reason;
  // Every line has the last mark.
  for (const char* mark : {"not found", "no such file", "error", ""}) {
    if (reason.empty()) reason = line_with(run.output, mark);
  }
  fail("{} {}{}{}", command.front(), run.failure, reason.empty() ? "" : ": ", reason);
}

/// Writes the bench and its module, and returns the simulator's flags.
CommandLine prepare_bench(const std::string& simulator, TrialTimeout timeout, const Path& folder) {
  write_file(folder / "bench.v", trial_bench);
  run_self({"hdl", "cxd1261", "-o", folder}, timeout);
  // A warning may come before the flags.
  const CommandLine lines = split(run_self({"hdl", "--flags", simulator}, timeout), "\n");
  return quoted_words(lines.empty() ? "" : lines.back());
}

void run_bench(const CommandLine& command, TrialTimeout timeout, const Path& folder) {
  const std::string output = run_tool(command, timeout, folder);
  if (output.find("HD pulses") == output.npos)
    fail("the bench saw no pulses from the camera: {}", quote(line_with(output, "")));
}

void try_icarus(TrialTimeout timeout, const Path& folder) {
  const CommandLine flags = prepare_bench("icarus", timeout, folder);
  run_tool({"iverilog", "-o", "bench.vvp", "bench.v", "camsim_cxd1261.v"}, timeout, folder);
  run_bench(joined_words(joined_words({"vvp"}, flags), {"bench.vvp"}), timeout, folder);
}

void try_verilator(TrialTimeout timeout, const Path& folder) {
  const CommandLine flags = prepare_bench("verilator", timeout, folder);
  // It compiles its own library, which takes far longer than any other step.
  run_tool(joined_words({"verilator", "--binary", "-j", "0", "--top-module", "bench", "-MAKEFLAGS",
                         "OPT_FAST=-O0 OPT_GLOBAL=-O0", "bench.v", "camsim_cxd1261.v"},
                        flags),
           6 * timeout, folder);
  run_bench({"obj_dir/Vbench"}, timeout, folder);
}

Ability own_ability(const std::string& name, const std::string& title, const CommandLine& options,
                    void (*host)(), const std::string& limit = "") {
  const auto attempt = [=](TrialTimeout timeout) -> Diagnosis {
    try {
      run_self(joined_words(joined_words({"exec"}, options),
                            {"--", own_program(), "doctor", "--host", name}),
               timeout);
      return {Diagnosis::State::works, limit};
    } catch (const InputError& error) {
      return {Diagnosis::State::fails, error.what()};
    }
  };
  return {name, title, attempt, host};
}

Ability simulator_ability(const std::string& name, const std::string& title,
                          const std::string& program, const std::string& needs,
                          void (*trial)(TrialTimeout, const Path&)) {
  const auto attempt = [=](TrialTimeout timeout) -> Diagnosis {
    if (!is_on_path(program))
      return {Diagnosis::State::missing,
              fmt::format("{} is not on PATH; install {}", program, needs)};
    try {
      trial(timeout, TemporaryFolder().path());
      return {Diagnosis::State::works};
    } catch (const InputError& error) {
      const std::string reason = error.what();
      const bool lacks_tool = std::ranges::any_of(signs_of_a_missing_tool, [&](const char* sign) {
        return !line_with(reason, sign).empty();
      });
      return {Diagnosis::State::fails, lacks_tool ? reason + "; a bench needs " + needs : reason};
    }
  };
  return {name, title, attempt};
}

}  // namespace

std::vector<Ability> all_abilities() {
  return {
      own_ability("serial", "serial port", {"ss11x", "--no-devices"}, use_serial_port),
      own_ability("nodes", "nodes", {"mb86s02"}, use_nodes),
      own_ability("private-view", "private view", {"cxd1261", "--view", "private"},
                  use_private_view),
      own_ability("virtual-time", "virtual time", {"cxd1261", "--virtual-time"}, use_virtual_time,
                  can_force_writes() ? ""
                                     : "but not for a program that a debugger starts: " +
                                           why_no_forced_write_under_debugger()),
      simulator_ability("icarus", "Icarus Verilog", "iverilog", "the package iverilog", try_icarus),
      simulator_ability("verilator", "Verilator", "verilator",
                        "Verilator 5, make and a C++ compiler", try_verilator)};
}

}  // namespace camsim
