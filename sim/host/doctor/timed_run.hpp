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

/// Runs `command` without input, and then kills whatever is left in its process group.
TimedRun run_with_timeout(std::vector<std::string> command, std::chrono::milliseconds timeout,
                          const Path& folder = ".");

bool is_on_path(const std::string& program);

}  // namespace camsim
