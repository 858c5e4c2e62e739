// A scenario with a `repair` step, and the cases that test it.
#pragma once

#include "sim/scenario/scenario.hpp"

namespace camsim::scenario {

/// The arguments of the document's `repair` step; null if it has none, and so is no exercise.
const Node* find_repair(const Node& document);

/// The cases that test an exercise: the camera unrepaired, each wrong repair, and the solution.
std::vector<Scenario> cases_of_exercise(const Scenario& exercise);

/// The one case that judges a learner's `changes`, each of which is NAME=VALUE or "none".
Scenario case_of_attempt(const Path& file, const std::vector<std::string>& changes,
                         const std::string& where);

}  // namespace camsim::scenario
