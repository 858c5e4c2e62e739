// repair: an exercise. The board has its fault from power-on, as in the lab; this step makes the
// changes of the case's trial, and asks the judge.
#include <cctype>

#include "sim/base/text.hpp"
#include "sim/scenario/teaching.hpp"

namespace camsim::scenario {
namespace {

struct Criterion {
  Step test;
  std::string complaint;  ///< May be empty.
};

struct Refusal {
  std::string sentence;  ///< For the learner.
  Failure cause;         ///< For the exercise's author.
};

std::vector<Criterion> parse_judge(const Node& judge, Context& context) {
  std::vector<Criterion> criteria;
  for (const Node& item : judge.items()) {
    if (item.kind() != Node::Kind::map ||
        (item.find("says") == nullptr && item.find("if") == nullptr)) {
      criteria.push_back({parse_steps(std::span(&item, 1), context), ""});
      continue;
    }
    item.allow_only({"says", "if"});
    if (item.at("if").items().empty()) item.fail("'if' needs the steps that a right repair passes");
    criteria.push_back(
        {parse_steps(item.at("if"), context), join(split(item.at("says").text(), " \n"), " ")});
  }
  if (criteria.empty()) judge.fail("the judge has no steps");
  return criteria;
}

std::optional<Refusal> ask_judge(const std::vector<Criterion>& criteria, Context& context) {
  for (const auto& [test, complaint] : criteria) {
    try {
      test();
      context.await_answers();
    } catch (const Failure& failure) {
      context.wrong_answer.reset();
      std::string evidence = evidence_of(failure, "should be");
      if (!complaint.empty()) return Refusal{fmt::format("{} ({})", complaint, evidence), failure};
      evidence[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(evidence[0])));
      return Refusal{evidence + ".", failure};
    }
  }
  return std::nullopt;
}

void check_what_the_lab_shows(const Node& node, Context& context) {
  node.at("task").text();
  check_look(node, context);
  if (const Node* why = node.find("why")) why->text();
  if (const Node* hints = node.find("hints")) {
    for (const Node& hint : hints->items()) hint.text();
  }
  for (const Node& tool : node.at("tools").items()) {
    tool.read([&](std::string_view name) {
      const Property& property = context.simulation.names().at(name);
      if (!property.prepare) fail("{} can be read, but not set", property.name);
    });
  }
}

void conclude(const Trial& trial, const std::optional<Refusal>& refusal, Context& context) {
  const std::string verdict = refusal ? "refused: " + refusal->sentence : "";
  switch (trial.kind) {
    case Trial::Kind::solution:
      if (refusal) throw Failure{refusal->cause.text + "\n" + verdict, true};
      return;
    case Trial::Kind::attempt:
      if (refusal) throw Failure{verdict, true};
      break;
    case Trial::Kind::wrong:
      if (!refusal) {
        throw Failure{trial.changes.empty() ? "the judge accepts the camera without a repair"
                                            : "the judge accepts a wrong repair"};
      }
      context.remarks.push_back(verdict);
      break;
  }
  // Later steps are written for the camera as the solution leaves it.
  context.finished = true;
}

}  // namespace

Step parse_repair(const Node& node, Context& context) {
  if (context.nesting > 1 || !context.scenario.trial)
    node.fail("a 'repair' step cannot stand inside another step");
  const Trial& trial = *context.scenario.trial;
  check_what_the_lab_shows(node, context);
  std::vector<Action> actions;
  actions.reserve(trial.changes.size());
  for (const Assignment& change : trial.changes)
    actions.push_back(context.simulation.names().prepare(change));

  return [actions, &trial, &context, judge = parse_judge(node.at("judge"), context),
          settling = context.duration(node.find("after"), "3 frames")] {
    context.await_answers();
    context.run_for(settling());
    context.simulation.apply([&] {
      for (const Action& action : actions) action();
    });
    context.run_for(settling());
    conclude(trial, ask_judge(judge, context), context);
  };
}

}  // namespace camsim::scenario
