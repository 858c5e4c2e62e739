#include "sim/wave/check/circuit.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

using Taps = std::vector<Tap>;

class Gate : public Logic::Process {
 public:
  Gate(Logic& logic, Taps inputs) : logic_(logic), inputs_(std::move(inputs)) {}

  Tap output() { return {&output_}; }

 protected:
  /// Whether this moment can change the output. One in which an input is, or was, x cannot.
  bool is_live() {
    if (!logic_.is_unusual()) return output_.known;
    const bool known = std::ranges::all_of(inputs_, [](Tap tap) { return tap.net->known; });
    if (known && output_.known) return true;
    output_.known = known;
    output_.value = restart();
    return false;
  }
  /// Forgets the past, and returns the output's value. An event's is true.
  virtual bool restart() { return true; }

  void set(bool value, Time now) {
    if (value != output_.value) logic_.drive(output_, value, now);
  }
  void fire(Time now) { logic_.drive(output_, true, now); }

  Logic& logic_;
  Taps inputs_;

 private:
  Net output_;
};

/// With its inputs and its output inverted, it also serves for `or`.
class AndGate final : public Gate {
 public:
  using Gate::Gate;
  void run(Time now) override {
    if (is_live()) set(restart(), now);
  }

 private:
  bool restart() override {
    return std::ranges::all_of(inputs_, [](Tap tap) { return tap.holds(); });
  }
};

class Comparator final : public Gate {
 public:
  Comparator(Logic& logic, Channel& channel, std::uint64_t number)
      : Gate(logic, {{&channel.net()}}), channel_(channel), number_(number) {}
  void run(Time now) override {
    if (is_live()) set(restart(), now);
  }

 private:
  bool restart() override { return channel_.number() == number_; }

  const Channel& channel_;
  std::uint64_t number_;
};

class AnyEvent final : public Gate {
 public:
  using Gate::Gate;
  void run(Time now) override {
    if (is_live() && std::ranges::any_of(inputs_, [&](Tap tap) { return tap.fires(now); }))
      fire(now);
  }
};

/// Events that come together, under conditions, and without certain others.
class Coincidence final : public Gate {
 public:
  Coincidence(Logic& logic, Taps inputs, std::vector<Expression::Type> types)
      : Gate(logic, std::move(inputs)), types_(std::move(types)) {}

  void run(Time now) override {
    if (!is_live()) return;
    for (std::size_t n = 0; n < inputs_.size(); ++n) {
      const bool agrees = types_[n] == Expression::Type::condition
                              ? inputs_[n].held(now)
                              : inputs_[n].fires(now) == (types_[n] == Expression::Type::event);
      if (!agrees) return;
    }
    fire(now);
  }

 private:
  std::vector<Expression::Type> types_;
};

class Latch final : public Gate {
 public:
  using Gate::Gate;
  void run(Time now) override {
    if (is_live() && inputs_[0].fires(now) != inputs_[1].fires(now))
      set(inputs_[0].fires(now), now);
  }

 private:
  bool restart() override { return false; }
};

/// Lets the first event pass, if the time since the second is between two limits.
class Stopwatch final : public Gate {
 public:
  Stopwatch(Logic& logic, Taps inputs, Time over, Time under)
      : Gate(logic, std::move(inputs)), over_(over), under_(under) {}

  void run(Time now) override {
    if (!is_live()) return;
    if (inputs_[0].fires(now) && started_ != never && now - started_ > over_ &&
        now - started_ < under_) {
      fire(now);
    }
    if (inputs_[1].fires(now)) started_ = now;
  }

 private:
  bool restart() override {
    started_ = never;
    return true;
  }

  Time over_;
  Time under_;
  Time started_ = never;
};

Taps any_change_of(Taps taps) {
  for (Tap& tap : taps) tap.values = Tap::both;
  return taps;
}

}  // namespace

Circuit::Circuit(const RuleSet& rules, const std::vector<Source>& sources) : rules_(rules) {
  for (const Source& source : sources) sources_.emplace(source.name, source);
}

Channel& Circuit::channel(const std::string& pin, Channel::Use use) {
  Channel*& known = channels_by_pin_[{pin, use}];
  if (known == nullptr)
    known = &channels_.emplace_back(sources_.at(pin), rules_.traits_of(pin), use);
  return *known;
}

Tap Circuit::compile(const Expression& expression) {
  const auto known = compiled_.find(&expression);
  if (known != compiled_.end()) return known->second;
  const Tap tap = build(expression);
  return compiled_[&expression] = tap;
}

Tap Circuit::build(const Expression& expression) {
  using enum Expression::Operator;
  const bool is_event = expression.type == Expression::Type::event;
  if (expression.op == equals) return compare(expression);
  if (expression.op == driven) return {&channel(expression.pin, Channel::Use::data).readable()};
  if (expression.op == all && is_event) return coincide(expression);
  if (expression.op == pin) {
    Channel& source = channel(expression.pin);
    if (source.is_single_pin()) return {&source.net()};
    fail("{}: {} is a vector; write '{} changes', or compare it as in '{} = 5'", expression.where,
         quote(expression.pin), printable(expression.pin), printable(expression.pin));
  }
  const Expression& first = *expression.operands.front();
  if (expression.op == changes)
    return {first.op == pin ? &channel(first.pin).net() : compile(first).net, Tap::both};
  if (expression.op == starts) return compile(first);
  // A coincidence asks for an absent event by its type, and needs no inverse.
  if (expression.op == negation)
    return expression.type == Expression::Type::absence ? compile(first) : compile(first).inverse();

  Taps inputs;
  for (const ExpressionPtr& operand : expression.operands) inputs.push_back(compile(*operand));
  if (expression.op == latch)
    return logic_.add(std::make_unique<Latch>(logic_, inputs), inputs).output();
  if (expression.op == under || expression.op == over) {
    auto gate = std::make_unique<Stopwatch>(logic_, inputs,
                                            expression.op == over ? expression.time : Time(),
                                            expression.op == under ? expression.time : never);
    return logic_.add(std::move(gate), inputs).output();
  }
  if (is_event) return logic_.add(std::make_unique<AnyEvent>(logic_, inputs), inputs).output();
  if (expression.op == any) std::ranges::transform(inputs, inputs.begin(), &Tap::inverse);
  const Tap output =
      logic_.add(std::make_unique<AndGate>(logic_, inputs), any_change_of(inputs)).output();
  return expression.op == any ? output.inverse() : output;
}

Tap Circuit::compare(const Expression& expression) {
  Channel& source = channel(expression.pin);
  const std::size_t width = source.source().wires.size();
  if (width > 64) {
    fail("{}: {} has {} bits, and at most 64 can be compared", expression.where,
         quote(expression.pin), width);
  }
  if (width > 0 && width < 64 && expression.number >> width != 0) {
    fail("{}: {} has {}, so it is never {}", expression.where, quote(expression.pin),
         count_of(static_cast<double>(width), "bit"), expression.number);
  }
  return logic_
      .add(std::make_unique<Comparator>(logic_, source, expression.number),
           {{&source.net(), Tap::both}})
      .output();
}

Tap Circuit::coincide(const Expression& expression) {
  Taps inputs;
  std::vector<Expression::Type> types;
  for (const ExpressionPtr& operand : expression.operands) {
    inputs.push_back(compile(*operand));
    types.push_back(operand->type);
  }
  const Tap trigger = inputs[std::ranges::find(types, Expression::Type::event) - types.begin()];
  return logic_.add(std::make_unique<Coincidence>(logic_, inputs, types), {trigger}).output();
}

}  // namespace camsim::wave
