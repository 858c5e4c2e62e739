// Runs one scenario on a board of its own, and judges it.
#pragma once

#include "sim/scenario/step.hpp"

namespace camsim::scenario {

struct Outcome {
  enum class Verdict { passed, failed, bad_input };

  const Scenario* scenario;
  Verdict verdict = Verdict::failed;
  /// Why it did not pass; or after a pass, the remarks of its steps. One or more lines.
  std::string text;
  /// What the user must be told whatever the verdict. Usually empty.
  std::string warning;
  /// On the wall clock, for a caller that measures it.
  double seconds = 0;
};

/// Whatever goes wrong becomes the outcome's verdict and text. The outcome points to `scenario`.
/// With `options.update`, a recording is recorded anew, and its file is replaced if that passes.
Outcome run_scenario(const Scenario& scenario, const RunOptions& options);

}  // namespace camsim::scenario
