// Runs scenarios, each in a process of its own, because SystemC elaborates only once.
#pragma once

#include <functional>

#include "sim/scenario/step.hpp"

namespace camsim::scenario {

struct Outcome {
  enum class Verdict { passed, failed, bad_input };

  const Scenario* scenario;
  Verdict verdict = Verdict::failed;
  std::string text;

  double seconds = 0;
};

/// Calls `report` in the scenarios' order, whatever order they end in.
std::vector<Outcome> run_scenarios(const std::vector<Scenario>& scenarios,
                                   const RunOptions& options, int jobs,
                                   const std::function<void(const Outcome&)>& report);

}  // namespace camsim::scenario
