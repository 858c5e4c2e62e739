#include "sim/wave/rules/rule_parser.hpp"

#include <algorithm>
#include <set>

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/rules/amount_parser.hpp"

namespace camsim::wave {
namespace {

using Kind = Measurement::Kind;
using Quantity = Limits::Quantity;
using Unit = AmountParser::Unit;
using Keys = std::vector<std::string>;

constexpr std::size_t most_in_a_list = 64;

const Keys limit_keys{"min", "max", "equals", "tolerance"};
const Keys case_keys{"width",   "period", "from",  "since",      "to",        "count",
                     "between", "during", "duty",  "skew",       "setup",     "before",
                     "hold",    "after",  "never", "always",     "order",     "together",
                     "while",   "clock",  "min",   "max",        "equals",    "tolerance",
                     "slack",   "unit",   "note",  "skip_under", "skip_over", "frequency"};

/// Whether the expression is one pin's level, value or edge, or a choice among such.
bool is_about_single_pins(const Expression& expression) {
  // Definitions may share their parts many times over, so each part is looked at once.
  std::set<const Expression*> seen;
  std::vector<const Expression*> parts{&expression};
  while (!parts.empty()) {
    const Expression* part = parts.back();
    parts.pop_back();
    if (!seen.insert(part).second) continue;
    if (part->op == Expression::Operator::any) {
      for (const ExpressionPtr& operand : part->operands) parts.push_back(operand.get());
    } else if (pins_in(*part).size() != 1) {
      return false;
    }
  }
  return true;
}

/// Reads a rule's measurement; or one of its cases, which has the rule's keys unless it gives them.
class CaseParser {
 public:
  CaseParser(const Node& node, const Node& rule, const RuleContext& context)
      : node_(node), rule_(rule), context_(context) {}

  Measurement parse() {
    result_.conditions = context_.conditions;
    result_.file_conditions = context_.conditions.size();
    std::string own_conditions;
    for (const Node* own :
         {rule_.find("while"), &node_ != &rule_ ? node_.find("while") : nullptr}) {
      if (own == nullptr) continue;
      result_.conditions.push_back(parse_condition(*own, context_.vocabulary));
      own_conditions += ", while " + result_.conditions.back().text;
    }
    take("while");
    read_kind();
    result_.text += own_conditions;
    result_.wants_stillness = result_.kind == Kind::never && own_conditions.empty() &&
                              is_about_single_pins(*result_.terms[0].expression);
    if (limits().quantity == Quantity::count) {
      if (const Node* unit = take("unit")) limits().unit = printable(unit->text());
    }
    if (const Node* note = take("note")) limits().note = printable(note->text());
    for (const std::string& key : case_keys) {
      if (const Node* idle = find(key); idle != nullptr && !has_name(taken_, key))
        idle->fail(fmt::format("'{}' does not go with '{}'", key, kind_key_));
    }
    return result_;
  }

 private:
  Limits& limits() { return result_.limits; }

  const Node* find(std::string_view key) const {
    const Node* own = node_.find(key);
    return own != nullptr ? own : rule_.find(key);
  }

  const Node* take(const std::string& key) {
    taken_.push_back(key);
    return find(key);
  }

  /// Takes the key that says what kind of rule this is.
  const Node* take_kind(const std::string& key, Kind kind) {
    if (find(key) == nullptr) return nullptr;
    kind_key_ = key;
    result_.kind = kind;
    return take(key);
  }

  const Node& require(const std::string& key) {
    const Node* node = take(key);
    if (node == nullptr) node_.fail(fmt::format("'{}' needs '{}'", kind_key_, key));
    return *node;
  }

  Term event(const Node& node) const { return parse_event(node, context_.vocabulary); }

  std::string add_event(const Node& node) { return result_.terms.emplace_back(event(node)).text; }

  std::string add_condition(const Node& node) {
    return result_.terms.emplace_back(parse_condition(node, context_.vocabulary)).text;
  }

  std::string add_list(const Node& list, bool of_events, std::size_t most = most_in_a_list) {
    if (list.kind() != Node::Kind::list || list.items().size() < 2 || list.items().size() > most) {
      list.fail(fmt::format("'{}' takes a list of {} {}", kind_key_,
                            most == 2 ? "2" : fmt::format("2 to {}", most),
                            of_events ? "events" : "conditions"));
    }
    Keys texts;
    for (const Node& item : list.items()) {
      const std::string text = of_events ? add_event(item) : add_condition(item);
      if (std::ranges::count(texts, text) > 0) item.fail(quote(text) + " is in the list twice");
      texts.push_back(text);
    }
    return join(texts, ", ");
  }

  void read_kind() {
    if (const Node* count = take("count")) return read_count(*count);
    if (const Node* width = take_kind("width", Kind::width))
      return read_stretch("width of " + add_condition(*width));
    if (const Node* period = take_kind("period", Kind::period))
      return read_stretch("period of " + add_event(*period));
    if (const Node* frequency = take_kind("frequency", Kind::period))
      return read_frequency(*frequency);
    if (const std::string ends = read_ends(); !ends.empty()) return read_stretch(ends);
    if (const Node* skew = take_kind("skew", Kind::skew)) return read_skew(*skew);
    if (const Node* data = take_kind("setup", Kind::setup)) return read_sampling(*data, "before");
    if (const Node* data = take_kind("hold", Kind::hold)) return read_sampling(*data, "after");
    if (const Node* duty = take_kind("duty", Kind::duty)) {
      result_.text = "duty cycle of " + add_condition(*duty);
      return read_limits(Unit::share);
    }
    if (const Node* list = take_kind("together", Kind::together)) {
      result_.text = "how many hold of " + add_list(*list, false);
      limits().unit = "at once";
      return read_limits(Unit::count);
    }
    if (const Node* list = take_kind("order", Kind::order)) {
      result_.text = "in turn: " + add_list(*list, true);
      limits() = {Quantity::count, 0, 0, "out of turn"};
      return;
    }
    read_never();
  }

  void read_never() {
    if (const Node* always = take_kind("always", Kind::never)) {
      result_.text = "always " + add_condition(*always);
      Term& term = result_.terms[0];
      term = {apply(Expression::Operator::negation, term.expression), "not (" + term.text + ")"};
    } else if (const Node* banned = take_kind("never", Kind::never)) {
      result_.text =
          "never " + result_.terms.emplace_back(parse_term(*banned, context_.vocabulary)).text;
    } else {
      node_.fail(
          "a rule needs one of width, period, frequency, from, since, count, duty, skew, setup, "
          "hold, order, together, never and always");
    }
    const bool is_event = result_.terms[0].expression->type == Expression::Type::event;
    limits() = is_event ? Limits{Quantity::count, 0, 0, "edges"} : Limits{Quantity::time, 0, 0};
  }

  /// Reads `from` or `since`, with `to`. Returns them in words, or nothing if they are not there.
  std::string read_ends() {
    const Node* start = take_kind("from", Kind::delay);
    if (start == nullptr) start = take_kind("since", Kind::since);
    if (start == nullptr) return {};
    const std::string first = add_event(*start);
    const std::string second = add_event(require("to"));
    if (first == second) start->fail("both ends are the same event; use 'period' or 'between'");
    return fmt::format("{} {} to {}", kind_key_, first, second);
  }

  void read_count(const Node& count) {
    Keys texts;
    if (count.kind() != Node::Kind::map) {
      result_.counted.push_back({event(count)});
    } else if (count.entries().empty() || count.entries().size() > most_in_a_list) {
      count.fail(fmt::format("give 1 to {} events, each with its weight", most_in_a_list));
    } else {
      for (const Node& entry : count.entries()) {
        result_.counted.push_back(entry.read([&](std::string_view weight) {
          return Measurement::Counted{parse_clock(entry.key(), context_.vocabulary, entry.where()),
                                      parse_number(weight, 0, 1e6)};
        }));
      }
    }
    for (const auto& [counted, weight, is_clock] : result_.counted) texts.push_back(counted.text);
    std::string stretch;
    if (const Node* between = take_kind("between", Kind::period)) {
      stretch = "between " + add_event(*between);
    } else if (const Node* during = take_kind("during", Kind::width)) {
      stretch = "during " + add_condition(*during);
    } else if (stretch = read_ends(); stretch.empty()) {
      count.fail("'count' needs 'between', 'during', or 'to' with 'from' or 'since'");
    }
    kind_key_ = "count";
    result_.text = fmt::format("count of {} {}", join(texts, " and "), stretch);
    limits().unit = "edges";
    read_limits(Unit::count);
    read_skips();
  }

  void read_stretch(std::string text) {
    result_.text = std::move(text);
    const bool in_clocks = std::ranges::any_of(limit_keys, [&](const std::string& key) {
      const Node* limit = find(key);
      return limit != nullptr && lower_case(limit->text()).find("clock") != std::string::npos;
    });
    if (in_clocks) {
      const Node* own = take("clock");
      if (own != nullptr) amounts_.clock = parse_clock(*own, context_.vocabulary);
      limits().unit = "clocks";
    } else if (const Node* idle = find("clock")) {
      idle->fail("'clock' is for limits in clocks, such as 'min: 3 clocks'");
    }
    read_limits(in_clocks ? Unit::clocks : Unit::time);
    read_skips();
    if (!in_clocks) return;
    const std::optional<Term>& clock = amounts_.clock ? amounts_.clock : context_.clock;
    if (!clock) node_.fail("limits in clocks need a pin: write '3 clocks of CL', or 'clock: CL'");
    result_.counted.push_back({*clock, 1, true});
    result_.text += ", in clocks of " + clock->text;
  }

  /// It is judged, and reported, as a period.
  void read_frequency(const Node& event) {
    result_.text = "period of " + add_event(event);
    read_limits(Unit::hertz);
    const auto period = [](double hertz, double otherwise) {
      return hertz > 0 && std::isfinite(hertz) ? std::pico::den / hertz : otherwise;
    };
    limits() = {Quantity::time, period(limits().maximum, -Limits::none),
                period(limits().minimum, Limits::none)};
  }

  void read_skew(const Node& list) {
    result_.text = "skew of " + add_list(list, true, 2);
    limits().maximum = amounts_.read(require("max"));
    read_slack();
  }

  void read_sampling(const Node& data, const std::string& clock_key) {
    const Keys names = data.kind() == Node::Kind::list ? Keys() : split(data.text(), ",");
    const auto add = [&](std::string_view name) {
      const std::string pin = context_.vocabulary.rename(std::string(trim(name)));
      result_.data.push_back(
          {within(data.where(), [&] { return pin_expression(pin, data.where()); }), pin});
    };
    std::ranges::for_each(names, add);
    if (data.kind() == Node::Kind::list) {
      for (const Node& item : data.items()) add(item.text());
    }
    if (result_.data.empty() || result_.data.size() > most_in_a_list)
      data.fail(fmt::format("'{}' takes 1 to {} pins or vectors", kind_key_, most_in_a_list));
    result_.terms.push_back(parse_clock(require(clock_key), context_.vocabulary));
    Keys texts;
    for (const Term& term : result_.data) texts.push_back(term.text);
    result_.text = fmt::format("{} of {} {} {}", result_.kind == Kind::setup ? "set-up" : "hold",
                               join(texts, ", "), clock_key, result_.terms[0].text);
    limits().minimum = amounts_.read(require("min"));
    read_slack();
  }

  void read_limits(Unit unit) {
    amounts_.unit = unit;
    limits().quantity = amounts_.quantity();
    const Node* minimum = take("min");
    const Node* maximum = take("max");
    const Node* equals = take("equals");
    const Node* tolerance = take("tolerance");
    if (minimum != nullptr) limits().minimum = amounts_.read(*minimum);
    if (maximum != nullptr) limits().maximum = amounts_.read(*maximum);
    if (equals != nullptr) {
      if (minimum != nullptr || maximum != nullptr)
        equals->fail("give 'equals', or 'min' and 'max', but not both");
      const double nominal = amounts_.read(*equals);
      const double leeway = tolerance != nullptr ? amounts_.leeway(*tolerance, nominal) : 0;
      limits().minimum = nominal - leeway;
      limits().maximum = nominal + leeway;
    } else if (tolerance != nullptr) {
      tolerance->fail("a tolerance goes with 'equals'");
    } else if (minimum == nullptr && maximum == nullptr) {
      node_.fail("the rule has no limit; add 'min', 'max' or 'equals'");
    }
    if (limits().minimum > limits().maximum) maximum->fail("'max' is less than 'min'");
    if (limits().quantity != Quantity::count) read_slack();
  }

  void read_slack() {
    const Node* own = take("slack");
    result_.slack = own != nullptr ? parse_slack(*own) : context_.slack;
  }

  void read_skips() {
    if (const Node* under = take("skip_under")) result_.skip_under = amounts_.read(*under);
    if (const Node* over = take("skip_over")) result_.skip_over = amounts_.read(*over);
    if (result_.skip_under >= result_.skip_over) node_.fail("this skips every measurement");
  }

  const Node& node_;
  const Node& rule_;
  const RuleContext& context_;
  Measurement result_;
  Keys taken_;
  std::string kind_key_;
  AmountParser amounts_{context_.vocabulary};
};

}  // namespace

TimingRule parse_rule(const Node& node, const RuleContext& context) {
  Keys keys = case_keys;
  keys.insert(keys.end(), {"name", "description", "cases", "shortest_of"});
  node.allow_only(keys);
  const Node& name = node.at("name");
  TimingRule rule{.name = std::string(trim(name.text())), .where = node.where()};
  if (rule.name.empty() || rule.name.size() > 200 || printable(rule.name) != rule.name ||
      rule.name.find('\n') != std::string::npos) {
    name.fail("a rule's name is one line of 1 to 200 printable characters");
  }
  if (const Node* description = node.find("description"))
    rule.description = printable(trim(description->text()));

  const Node* cases = node.find("cases");
  if (const Node* choices = node.find("shortest_of")) {
    if (cases != nullptr) choices->fail("a rule has 'cases' or 'shortest_of', but not both");
    cases = choices;
    rule.takes_shortest = true;
  }
  if (cases == nullptr) {
    rule.cases.push_back(CaseParser(node, node, context).parse());
    return rule;
  }
  if (cases->items().empty() || cases->items().size() > most_in_a_list)
    cases->fail(fmt::format("a rule has 1 to {} cases", most_in_a_list));
  for (const Node& one : cases->items()) {
    one.allow_only(case_keys);
    rule.cases.push_back(CaseParser(one, node, context).parse());
    if (rule.takes_shortest && !rule.cases.back().is_of_stretches())
      one.fail("'shortest_of' takes rules of width, period, from, since or count");
  }
  return rule;
}

}  // namespace camsim::wave
