#include "sim/scenario/exercise.hpp"

#include "sim/base/text.hpp"
#include "sim/scenario/recording/versions.hpp"
#include "sim/scenario/sweep.hpp"

namespace camsim::scenario {
namespace {

std::vector<Assignment> changes_in(const Node& map) {
  std::vector<Assignment> changes;
  for (const Node& entry : map.entries()) changes.push_back(assignment_from(entry));
  if (changes.empty()) map.fail("nothing is set");
  return changes;
}

std::string list_of(const std::vector<Assignment>& changes) {
  std::vector<std::string> parts;
  parts.reserve(changes.size());
  for (const Assignment& change : changes) parts.push_back(change.name + "=" + change.value);
  return parts.empty() ? "none" : printable(join(parts, ", "));
}

Scenario case_with(Scenario exercise, const std::string& label, const Trial& trial) {
  const Node& listed = find_repair(*exercise.source)->at("tools");
  std::vector<std::string> tools;
  for (const Node& tool : listed.items()) tools.push_back(tool.text());
  if (tools.empty()) listed.fail("the learner has no tools");
  for (const Assignment& change : trial.changes) {
    if (!has_name(tools, change.name))
      fail("{}: {} is not one of the tools ({})", change.where, quote(change.name), some_of(tools));
  }
  exercise.name += " [" + label + "]";
  exercise.trial = trial;
  return exercise;
}

}  // namespace

const Node* find_repair(const Node& document) {
  const std::vector<const Node*> found = steps_named(document, "repair");
  if (found.size() > 1) found[1]->fail("a scenario has at most one 'repair' step");
  return found.empty() ? nullptr : found[0];
}

std::vector<Scenario> cases_of_exercise(const Scenario& exercise) {
  if (const Node* sweep = exercise.source->find("sweep"))
    sweep->fail("a scenario with a 'repair' step cannot have a sweep");
  const Node& repair = *find_repair(*exercise.source);
  repair.allow_only(
      {"task", "fault", "tools", "look", "hints", "after", "judge", "solution", "wrong", "why"});
  changes_in(repair.at("fault"));

  std::vector cases{case_with(exercise, "unrepaired", {Trial::Kind::wrong, {}})};
  if (const Node* wrong = repair.find("wrong")) {
    if (wrong->items().size() > most_cases)
      wrong->fail(fmt::format("an exercise is limited to {} wrong repairs", most_cases));
    for (const Node& item : wrong->items()) {
      const std::vector<Assignment> changes = changes_in(item);
      cases.push_back(
          case_with(exercise, "wrong: " + list_of(changes), {Trial::Kind::wrong, changes}));
    }
  }
  cases.push_back(
      case_with(exercise, "solution", {Trial::Kind::solution, changes_in(repair.at("solution"))}));
  return cases;
}

Scenario case_of_attempt(const Path& file, const std::vector<std::string>& changes,
                         const std::string& where) {
  const Scenario exercise = load_whole_scenario(file);
  if (find_repair(*exercise.source) == nullptr)
    exercise.source->at("steps").fail(fmt::format("{} needs a 'repair' step", where));
  cases_of_exercise(exercise);  // For the mistakes that it finds in the file.
  Trial trial{Trial::Kind::attempt, {}};
  for (const std::string& change : changes) {
    if (!same_name(trim(change), "none")) trial.changes.push_back(Assignment::parse(change, where));
  }
  return case_with(exercise, "repair: " + list_of(trial.changes), trial);
}

}  // namespace camsim::scenario
