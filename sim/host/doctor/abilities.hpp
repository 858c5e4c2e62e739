// What `camsim doctor` tries. Each trial runs the commands that a user would, and reports those
// commands' own messages.
#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

namespace camsim {

struct Diagnosis {
  enum class State { works, fails, missing };

  State state;
  /// The cause and the remedy, or a limit of something that works.
  std::string advice = {};
};

struct Ability {
  std::string name;   ///< On the command line.
  std::string title;  ///< In the report.
  /// Runs the trial. `timeout` applies to each of its commands.
  std::function<Diagnosis(std::chrono::milliseconds timeout)> attempt;
  /// The program that the trial runs under `exec`, as `camsim doctor --host NAME`. Null for a
  /// simulator.
  void (*host)() = nullptr;

  bool is_camsims_own() const { return host != nullptr; }
};

std::vector<Ability> all_abilities();

}  // namespace camsim
