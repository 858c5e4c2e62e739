// Runs one scenario on a board of its own, and judges it.
#pragma once

#include "sim/scenario/step.hpp"

namespace camsim::scenario {

struct Outcome {
  enum class Verdict { passed, failed, bad_input };

  const Scenario* scenario;
  Verdict verdict = Verdict::failed;
  std::string text;

  double seconds = 0;
};

/// Whatever goes wrong becomes the outcome's verdict and text. The outcome points to `scenario`.
Outcome run_scenario(const Scenario& scenario, const RunOptions& options);

}  // namespace camsim::scenario
