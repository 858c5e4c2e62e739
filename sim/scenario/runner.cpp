#include "sim/scenario/runner.hpp"

#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"

namespace camsim::scenario {

Outcome run_scenario(const Scenario& scenario, const RunOptions& options) {
  using enum Outcome::Verdict;
  Outcome outcome{&scenario};
  try {
    const Node document = scenario.document();
    BoardOptions board = scenario.board_options(document);
    if (board.profile.empty()) board.profile = options.profile;
    EnteredSimulation simulation(board);
    Context context{simulation, scenario, options};
    try {
      parse_steps(document.at("steps"), context)();
      if (!context.finished) context.await_answers();
      outcome.verdict = passed;
      outcome.text = join(context.remarks, "\n");
    } catch (const Failure& failure) {
      outcome.text = failure.text;
      for (const std::string& line : simulation.reports().lines())
        outcome.text += "\n  log: " + line;
    }
  } catch (const Interrupted&) {
    outcome.text = "interrupted";
  } catch (const std::exception& error) {
    outcome.verdict = bad_input;
    outcome.text = error.what();
  }

  return outcome;
}

}  // namespace camsim::scenario
