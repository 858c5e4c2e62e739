// Runs a program that may be missing, crash or hang.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "sim/base/files.hpp"

namespace camsim {

struct TimedRun {
  /// How it went wrong, as in "exited with 2". Empty if it succeeded.
  std::string failure;
  /// The start of its standard output and error.
  std::string output;
};

/// The program has no input, and what it has started in its process group does not outlive it.
TimedRun run_with_timeout(std::vector<std::string> command, std::chrono::milliseconds timeout,
                          const Path& folder = ".");

bool is_on_path(const std::string& program);

}  // namespace camsim
