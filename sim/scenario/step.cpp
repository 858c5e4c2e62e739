#include "sim/scenario/step.hpp"

#include <functional>

#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"

namespace camsim::scenario {
namespace {

Step parse_run_if_possible(const Node& node, Context& context) {
  if (context.options.parse_run == nullptr)
    node.fail("a 'run' step starts a program, which only the camsim command can do");
  return context.options.parse_run(node, context);
}

const std::vector<std::pair<std::string, StepParser>> step_parsers{
    {"wait", parse_wait},
    {"set", parse_set},
    {"reset", parse_reset},
    {"expect", parse_expect},
    {"serial", parse_serial},
    {"i2c", parse_i2c},
    {"microcomputer", parse_microcomputer},
    {"run", parse_run_if_possible},
    {"waveform", parse_waveform},
    {"measure", parse_measure},
    {"check", parse_check},
    {"predict", parse_predict},
    {"repair", parse_repair},
    {"picture", parse_picture},
    {"fingerprint", parse_fingerprint},
};

std::string located(const std::string& where, const Failure& failure) {
  return fmt::format("{}: at {:.6f} s: {}", where, to_seconds(now()), failure.text);
}

Step parse_step(const Node& item, Context& context) {
  // A step without arguments may be a bare word.
  const bool bare = item.kind() == Node::Kind::scalar;
  if (!bare && item.entries().size() != 1) {
    item.fail("a step has one key; start the next step with '- ', or indent its arguments");
  }
  std::vector<std::string> names;
  names.reserve(step_parsers.size());
  for (const auto& [name, parser] : step_parsers) names.push_back(name);
  const std::string& name = bare ? item.text() : item.entries()[0].key();
  const StepParser parser =
      step_parsers[within(item.where(), [&] { return choose("step", name, names); })].second;
  if (bare && parser != parse_reset) item.fail(fmt::format("{} needs arguments", name));
  return parser(bare ? item : item.entries()[0], context);
}

}  // namespace

std::function<Time()> Context::duration(const Node* node, std::string_view otherwise) const {
  const auto parse = [this](std::string_view text) {
    const Duration parsed(text);
    simulation.resolve(parsed);
    return parsed;
  };
  return [this, time = node != nullptr ? node->read(parse) : parse(otherwise)] {
    return simulation.resolve(time);
  };
}

void Context::run_for(Time time) const {
  if (!simulation.run_unless_stopped(now() + time)) throw Interrupted();
}

bool Context::run_until(const std::function<bool()>& done, Time longest, PinMask pins) const {
  const bool happened =
      simulation.run_until([&] { return stop_requested() || done(); }, now() + longest, pins);
  throw_if_stopped();
  return happened;
}

void Context::take_answer(const std::string& where, const std::function<void()>& check) {
  --unanswered;
  try {
    check();
  } catch (const Failure& failure) {
    if (!wrong_answer) wrong_answer = located(where, failure);
  }
}

void Context::await_answers() {
  run_until([this] { return unanswered == 0; }, Duration::longest);
  if (wrong_answer) throw Failure{*wrong_answer, true};
}

void Context::remark_on_idle_key(const Node& step, std::string_view key, std::string_view why) {
  if (const Node* node = step.find(key))
    remarks.push_back(fmt::format("{}: '{}' has no effect {}", node->where(), key, why));
}

void Context::update_golden(const Path& golden, std::string_view bytes) {
  if (update != nullptr) return;  // Not before the whole recording is known to pass.
  if (exists(golden) && read_file(golden) == bytes) return;
  if (golden.has_parent_path()) create_directories(golden.parent_path());
  write_file(golden, bytes);
  remarks.push_back("updated " + golden.string());
}

void Context::require_golden(const Path& golden) {
  if (!exists(golden))
    throw Failure{fmt::format("there is no golden {}; --update writes it", golden.string())};
}

Path Context::evidence_path(const Path& golden, std::string_view extension) const {
  const Path folder = options.out /
                      absolute(scenario.file).lexically_normal().parent_path().filename() /
                      (scenario.file.stem().string() + scenario.case_suffix());
  create_directories(folder);
  return folder / (golden.stem().string() + std::string(extension));
}

Failure Failure::mismatch(std::string_view what, std::string_view expected, std::string_view seen) {
  return {fmt::format("{}\n  expected: {}\n  seen:     {}", what, expected, seen)};
}

Step parse_steps(const Node& list, Context& context) { return parse_steps(list.items(), context); }

Step parse_steps(std::span<const Node> items, Context& context) {
  std::vector<std::pair<Step, std::string>> steps;
  ++context.nesting;
  for (const Node& item : items) steps.emplace_back(parse_step(item, context), item.where());
  --context.nesting;
  return [&context, steps = std::move(steps)] {
    for (const auto& [step, where] : steps) {
      try {
        within(where, step);
      } catch (const Failure& failure) {
        if (failure.located) throw;
        throw Failure{context.wrong_answer.value_or(located(where, failure)), true, failure.plain};
      }
      if (context.finished) return;
      if (context.wrong_answer) throw Failure{*context.wrong_answer, true};
    }
  };
}

}  // namespace camsim::scenario
