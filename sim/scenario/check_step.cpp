// check: timing rules, on the board's pins or on a file.
#include "sim/base/text.hpp"
#include "sim/scenario/byte_keys.hpp"
#include "sim/scenario/stretch_keys.hpp"
#include "sim/taps/rule_watch.hpp"
#include "sim/wave/check/check.hpp"
#include "sim/wave/report/page.hpp"
#include "sim/wave/rules/rule_file.hpp"

namespace camsim::scenario {
namespace {

using Rules = std::shared_ptr<const wave::RuleSet>;
using Judge = std::function<wave::CheckResult()>;

/// `rules` names files, or has the rules or a whole rule file written in place.
Rules rules_of(const Node& step) {
  wave::RuleLoader loader;
  const Node* own = step.find("rules");
  const Node* standard = step.find("against");
  if (own == nullptr && standard == nullptr) step.fail("a check needs 'rules' or 'against'");
  const auto add_file = [&](const Node& name) {
    within(name.where(), [&] { loader.add(name.text(), name.folder()); });
  };
  if (own != nullptr && own->kind() == Node::Kind::scalar) {
    add_file(*own);
  } else if (own != nullptr && own->kind() == Node::Kind::list && !own->items().empty() &&
             own->items().front().kind() == Node::Kind::scalar) {
    std::ranges::for_each(own->items(), add_file);
  } else if (own != nullptr) {
    loader.add(*own);
  }
  if (standard != nullptr) loader.add(standard->read(wave::parse_standard));
  return within(step.where(), [&] { return loader.finish(); });
}

void refuse_keys(const Node& step, const std::vector<std::string>& keys, std::string_view why) {
  for (const std::string& key : keys) {
    if (const Node* idle = step.find(key)) idle->fail(fmt::format("'{}' {}", key, why));
  }
}

/// A failure leaves its page under --out.
wave::CheckResult check_file(const Context& context, const Path& path, const Rules& rules,
                             const wave::Request& request, bool strict) {
  wave::CheckResult result = wave::check(path, rules, request);
  if (!result.passes(strict) && !context.options.out.empty())
    write_file(context.evidence_path(path, ".html"),
               report_page(result, path, request.reading, strict));
  return result;
}

// The file is looked for only when the step runs, as an earlier step may write it.
Judge judge_of_file(const Node& step, Context& context, const Rules& rules, wave::Request request) {
  refuse_keys(step, {"for", "during", "pins_of"}, "is for the board's pins, and not for a 'file'");
  const auto time_in = [](std::string_view text) { return Duration(text); };
  if (const Node* from = step.find("from")) request.from = from->read(time_in);
  if (const Node* to = step.find("to")) request.to = to->read(time_in);
  if (const Node* rate = step.find("rate")) request.reading.rate = rate->read(wave::parse_rate);
  if (const Node* level = step.find("threshold"))
    request.reading.threshold = level->read(wave::Threshold::parse);
  return [=, &context, path = step.at("file").path(), strict = flag_at(step, "strict")] {
    return check_file(context, path, rules, request, strict);
  };
}

Judge judge_of_board(const Node& step, Context& context, const Rules& rules,
                     const wave::Request& request) {
  refuse_keys(step, {"from", "to", "rate", "threshold"}, "goes with 'file'");
  const Step stretch = parse_stretch(step, context);
  const PinMask needed = within(step.where(), [&] {
    return check_for(context.simulation, rules, request, {})->judged_pins();
  });
  if (!judges_stimulus(step, context, needed)) {
    return [=, &context] {
      RuleWatch watch(context.simulation, rules, request);
      stretch();
      return watch.finish();
    };
  }
  return [=, &context, strict = flag_at(step, "strict")] {
    const Simulation::DriveFile& file = context.simulation.drive_file().value();
    wave::Request of_file = request;
    of_file.reading = file.request.reading;
    for (const wave::Mapping& mapping : mappings_for(*rules, file.path, file.request))
      of_file.map.push_back(mapping);
    of_file.from = exactly(now());
    stretch();
    of_file.to = exactly(now());
    wave::CheckResult result = check_file(context, file.path, rules, of_file, strict);
    // A file is rounded to its ticks.
    if (result.window.to + 1us < now()) {
      throw Failure{fmt::format("the stimulus {} ends at {}, before the step does",
                                file.path.string(), with_digits(result.window.to))};
    }
    return result;
  };
}

std::vector<std::string> unjudged_in(const wave::CheckResult& result) {
  std::map<std::string, std::vector<std::string>> rules_by_cause;
  for (const wave::Outcome& outcome : result.outcomes) {
    if (outcome.verdict() == wave::Outcome::Verdict::not_judged && !outcome.is_left_out)
      rules_by_cause[outcome.measured()].push_back(outcome.rule->name);
  }
  std::vector<std::string> lines = result.gaps();
  for (const auto& [cause, names] : rules_by_cause)
    lines.push_back(fmt::format("{} ({})", cause, some_of(names, 4)));
  for (std::string& line : lines) line.insert(0, "not judged: ");
  return lines;
}

Failure failure_of(const wave::CheckResult& result, bool is_standard) {
  const std::string& title = result.rules->title;
  Failure failure{!result.is_broken() ? "not everything was judged"
                  : is_standard       ? "the waveform is not " + title
                                      : "the waveform breaks its rules"};
  for (const wave::Outcome& outcome : result.outcomes) {
    if (!outcome.is_broken()) continue;
    const std::string& name = outcome.rule->name;
    if (failure.plain.empty()) {
      failure.plain = fmt::format("{} should be {}, but {}{}", name, outcome.limit(),
                                  outcome.has_figures() ? "it measured " : "", outcome.measured());
    }
    failure.text += fmt::format("\n  {}: expected {}; seen {} {}", name, outcome.limit(),
                                outcome.measured(), outcome.violations_in_short());
  }
  for (const std::string& line : unjudged_in(result)) failure.text += "\n  " + line;
  return failure;
}

}  // namespace

Step parse_check(const Node& node, Context& context) {
  node.allow_only({"against", "rules", "strict", "pins", "ignore", "map", "for", "during",
                   "pins_of", "file", "from", "to", "rate", "threshold"});
  const Rules rules = rules_of(node);
  const wave::Request request{mappings_at(node), patterns_at(node, "pins"),
                              patterns_at(node, "ignore")};
  const Judge judge = node.find("file") != nullptr ? judge_of_file(node, context, rules, request)
                                                   : judge_of_board(node, context, rules, request);
  return [=, &context, where = node.where(), strict = flag_at(node, "strict"),
          is_standard = node.find("rules") == nullptr] {
    const wave::CheckResult result = judge();
    if (!result.passes(strict)) throw failure_of(result, is_standard);
    for (const std::string& line : unjudged_in(result))
      context.remarks.push_back(fmt::format("{}: {}", where, line));
  };
}

}  // namespace camsim::scenario
