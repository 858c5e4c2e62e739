#include "sim/wave/rules/expression.hpp"

#include <algorithm>
#include <charconv>
#include <set>

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

using Operator = Expression::Operator;
using Type = Expression::Type;

const std::vector<std::string> verbs{"high",    "low",    "rises", "falls",
                                     "changes", "starts", "ends",  "driven"};
const std::vector<std::string> joining_words{"and",   "or",   "not",   "from", "until",
                                             "under", "over", "after", "is"};

ExpressionPtr share(Expression expression) {
  for (const ExpressionPtr& operand : expression.operands)
    expression.depth = std::max(expression.depth, operand->depth + 1);
  if (expression.depth > Expression::deepest)
    fail("this is nested more than {} deep, with its definitions", Expression::deepest);
  return std::make_shared<const Expression>(std::move(expression));
}

struct Word {
  std::string text;
  bool is_quoted = false;
};

/// Where the name at the start of `text` ends. VHDL's D(3) keeps its parentheses.
std::size_t end_of_name(std::string_view text) {
  std::size_t end = 0;
  for (;;) {
    end = std::min(text.find_first_of(" \t\r\n()=!", end), text.size());
    if (end == text.size() || text[end] != '(') return end;
    const std::size_t close = text.find_first_not_of("0123456789", end + 1);
    if (close == end + 1 || close == text.npos || text[close] != ')') return end;
    end = close + 1;
  }
}

std::vector<Word> words_in_expression(std::string_view text) {
  std::vector<Word> words;
  for (text = trim(text); !text.empty(); text = trim(text)) {
    std::size_t length = std::max<std::size_t>(end_of_name(text), 1);
    if (text.front() == '"' || text.front() == '\'') {
      length = text.find(text.front(), 1) + 1;
      if (length == 0) fail("the quote at {} is not closed", quote(text));
      words.push_back({std::string(text.substr(1, length - 2)), true});
    } else {
      if (text.starts_with("!=") || text.starts_with("==")) length = 2;
      words.push_back({std::string(text.substr(0, length))});
    }
    text.remove_prefix(length);
  }
  return words;
}

/// `parse_number` goes through a double, which loses the low bits of a wide vector's value.
std::uint64_t parse_bus_value(std::string_view text) {
  const bool is_hex = text.starts_with("0x") || text.starts_with("0X");
  const int base = is_hex ? 16 : text.starts_with("0b") ? 2 : 10;
  const std::string_view digits = text.substr(base == 10 ? 0 : 2);
  std::uint64_t value = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, value, base);
  if (error == std::errc() && end == last) return value;
  return parse_integer(text, 0, std::int64_t{1} << 52);
}

class ExpressionParser {
 public:
  ExpressionParser(std::string_view text, const Vocabulary& vocabulary, const std::string& where)
      : words_(words_in_expression(text)), vocabulary_(vocabulary), where_(where) {}

  ExpressionPtr whole() {
    ExpressionPtr result = latch();
    if (!at_end()) fail("expected 'and', 'or' or the end, but found {}", next_in_words());
    if (result->type == Type::absence)
      fail("'not' before an event needs another event, as in 'A rises and not B falls'");
    return result;
  }

 private:
  bool at_end() const { return next_ == words_.size(); }
  std::string next_in_words() const { return at_end() ? "the end" : quote(words_[next_].text); }

  bool take(std::string_view word) {
    const bool found = !at_end() && !words_[next_].is_quoted && same_name(words_[next_].text, word);
    next_ += found ? 1 : 0;
    return found;
  }

  void expect(std::string_view word) {
    if (!take(word)) fail("expected '{}', but found {}", word, next_in_words());
  }

  static ExpressionPtr event(ExpressionPtr expression, std::string_view word) {
    if (expression->type != Type::event) fail("'{}' takes an event, such as 'HD falls'", word);
    return expression;
  }

  ExpressionPtr latch() {
    if (!take("from")) return alternatives();
    ExpressionPtr set = event(alternatives(), "from");
    expect("until");
    return share({Operator::latch, Type::condition, {set, event(alternatives(), "until")}});
  }

  ExpressionPtr alternatives() {
    std::vector<ExpressionPtr> parts{conjunction()};
    while (take("or")) parts.push_back(conjunction());
    if (parts.size() == 1) return parts.front();
    const Type type = parts.front()->type;
    for (const ExpressionPtr& part : parts) {
      if (part->type != type || type == Type::absence)
        fail("'or' joins conditions with conditions, or events with events");
    }
    return share({Operator::any, type, std::move(parts)});
  }

  ExpressionPtr conjunction() {
    std::vector<ExpressionPtr> parts{negation()};
    while (take("and")) parts.push_back(negation());
    if (parts.size() == 1) return parts.front();
    const auto has = [&](Type type) {
      return std::ranges::any_of(parts, [&](const auto& part) { return part->type == type; });
    };
    if (has(Type::absence) && !has(Type::event))
      fail("'not' before an event needs another event, as in 'A rises and not B falls'");
    const Type type = has(Type::event) ? Type::event : Type::condition;
    return share({Operator::all, type, std::move(parts)});
  }

  ExpressionPtr negation() {
    bool negated = false;
    while (take("not")) negated = !negated;
    return negated ? apply(Operator::negation, timed()) : timed();
  }

  ExpressionPtr timed() {
    ExpressionPtr result = term();
    for (bool under = take("under"); under || take("over"); under = take("under")) {
      std::string time;
      for (; !at_end() && !same_name(words_[next_].text, "after"); ++next_)
        time += words_[next_].text;
      expect("after");
      result = share({.op = under ? Operator::under : Operator::over,
                      .type = Type::event,
                      .operands = {event(result, under ? "under" : "over"), event(term(), "after")},
                      .time = Duration(time).absolute()});
    }
    return result;
  }

  ExpressionPtr term() {
    if (take("(")) {
      if (++nesting_ > Expression::deepest) fail("parentheses are nested too deep");
      ExpressionPtr inner = latch();
      expect(")");
      --nesting_;
      return with_verb(inner);
    }
    if (at_end() || (!words_[next_].is_quoted && is_reserved(words_[next_].text)))
      fail("expected the name of a pin, but found {}", next_in_words());
    const auto& [name, is_quoted] = words_[next_++];
    const auto defined = vocabulary_.definitions.find(name);
    if (!is_quoted && defined != vocabulary_.definitions.end()) return with_verb(defined->second);

    const ExpressionPtr pin = pin_expression(vocabulary_.rename(name), where_);
    if (take("driven")) {
      Expression driven = *pin;
      driven.op = Operator::driven;
      return with_verb(share(std::move(driven)));
    }
    if (take("=") || take("==")) return comparison(*pin);
    if (take("!=")) return apply(Operator::negation, comparison(*pin));
    const std::size_t before = next_;
    ExpressionPtr result = with_verb(pin);
    if (next_ == before) fail_for_want_of_verb(name);
    return result;
  }

  [[noreturn]] void fail_for_want_of_verb(const std::string& name) const {
    if (has_name({"posedge", "negedge", "rising_edge", "falling_edge"}, name))
      fail("an edge is written as 'CLK rises' or 'CLK falls'");
    if (!at_end() && !is_reserved(words_[next_].text))
      fail("after {}: {}", quote(name), unknown_name("word", words_[next_].text, verbs));
    fail("{} is not defined; a pin needs high, low, rises, falls or changes after its name",
         quote(name));
  }

  ExpressionPtr comparison(Expression pin) {
    if (at_end()) fail("expected a number, but found the end");
    pin.op = Operator::equals;
    pin.number = parse_bus_value(words_[next_++].text);
    return share(std::move(pin));
  }

  ExpressionPtr with_verb(const ExpressionPtr& subject) {
    const bool has_is = take("is");
    const bool is_low = take("low");
    if (is_low || take("high")) {
      if (subject->type != Type::condition) fail("an event is neither high nor low");
      return is_low ? apply(Operator::negation, subject) : subject;
    }
    if (has_is) fail("expected 'high' or 'low', but found {}", next_in_words());
    if (take("rises") || take("starts")) return apply(Operator::starts, subject);
    if (take("falls") || take("ends"))
      return apply(Operator::starts, apply(Operator::negation, subject));
    return take("changes") ? apply(Operator::changes, subject) : subject;
  }

  std::vector<Word> words_;
  const Vocabulary& vocabulary_;
  const std::string& where_;
  std::size_t next_ = 0;
  int nesting_ = 0;
};

void collect_pins(const Expression& expression, std::set<const Expression*>& seen,
                  std::vector<const Expression*>& pins) {
  if (!seen.insert(&expression).second) return;
  for (const ExpressionPtr& operand : expression.operands) collect_pins(*operand, seen, pins);
  const auto is_the_same = [&](const Expression* other) {
    return other->pin == expression.pin &&
           (other->op == Operator::driven) == (expression.op == Operator::driven);
  };
  if (expression.operands.empty() && std::ranges::none_of(pins, is_the_same))
    pins.push_back(&expression);
}

}  // namespace

ExpressionPtr parse_expression(std::string_view text, const Vocabulary& vocabulary,
                               const std::string& where) {
  if (text.size() > Expression::longest_text)
    fail("an expression has at most {} characters", Expression::longest_text);
  return ExpressionParser(text, vocabulary, where).whole();
}

bool is_reserved(std::string_view word) {
  return word.empty() || end_of_name(word) < word.size() || has_name(joining_words, word) ||
         has_name(verbs, word);
}

ExpressionPtr pin_expression(std::string name, std::string where) {
  if (name.empty()) fail("a pin needs a name");
  return share({Operator::pin, Type::condition, {}, std::move(name), std::move(where)});
}

ExpressionPtr apply(Operator op, ExpressionPtr operand) {
  if (op == Operator::negation && operand->type == Type::event)
    return share({op, Type::absence, {std::move(operand)}});
  if (operand->type != Type::condition)
    fail("only a pin or a condition can rise, fall or change, and this is an event");
  return share(
      {op, op == Operator::negation ? Type::condition : Type::event, {std::move(operand)}});
}

std::vector<const Expression*> pins_in(const Expression& root) {
  std::set<const Expression*> seen;
  std::vector<const Expression*> pins;
  collect_pins(root, seen, pins);
  return pins;
}

}  // namespace camsim::wave
