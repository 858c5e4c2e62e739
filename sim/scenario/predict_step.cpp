// predict: a lesson's question. It makes a change, and finds out which of the choices comes true.
#include "sim/base/text.hpp"
#include "sim/scenario/byte_keys.hpp"
#include "sim/scenario/teaching.hpp"

namespace camsim::scenario {

Step parse_predict(const Node& node, Context& context) {
  node.allow_only({"question", "look", "try", "after", "choices", "answer", "why"});
  node.at("question").text();
  check_look(node, context);
  const Step change = node.find("try") != nullptr ? parse_set(node.at("try"), context) : [] {};
  std::vector<Step> choices;
  for (const Node& choice : node.at("choices").items()) {
    choice.allow_only({"text", "if"});
    choice.at("text").text();
    if (choice.at("if").items().empty())
      choice.fail("a choice needs steps that tell whether it is true");
    choices.push_back(parse_steps(choice.at("if"), context));
  }
  node.at("answer");
  const std::string answer =
      std::to_string(*integer_at(node, "answer", 1, static_cast<int>(choices.size())));

  return [=, &context, settling = context.duration(node.find("after"), "3 frames")] {
    change();
    context.run_for(settling());
    std::vector<std::string> true_ones;
    for (std::size_t n = 1; n <= choices.size(); ++n) {
      try {
        choices[n - 1]();
        true_ones.push_back(std::to_string(n));
        context.remarks.push_back(fmt::format("choice {} came true", n));
      } catch (const Failure& failure) {
        context.remarks.push_back(
            fmt::format("choice {} did not: {}", n, evidence_of(failure, "would be")));
      }
    }
    if (true_ones != std::vector{answer}) {
      throw Failure::mismatch("the simulation does not bear out the answer",
                              "only choice " + answer, join(context.remarks, "\n            "));
    }
  };
}

}  // namespace camsim::scenario
