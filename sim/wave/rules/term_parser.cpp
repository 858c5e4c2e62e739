#include "sim/wave/rules/term_parser.hpp"

#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

Term term_of_type(const Node& node, const Vocabulary& vocabulary, Expression::Type type) {
  Term term = parse_term(node, vocabulary);
  if (term.expression->type == type) return term;
  node.fail(quote(term.text) + (type == Expression::Type::event
                                    ? " is a condition; this takes an event, such as 'HD falls'"
                                    : " is an event; this takes a condition, such as 'HD low'"));
}

}  // namespace

Term parse_term(const Node& node, const Vocabulary& vocabulary) {
  if (node.has_tag()) node.fail("YAML takes a leading ! for a tag; write 'not'");
  const std::string text(trim(node.text()));
  return {within(node.where(), [&] { return parse_expression(text, vocabulary, node.where()); }),
          printable(join(split(text, " \t\r\n"), " "))};
}

Term parse_condition(const Node& node, const Vocabulary& vocabulary) {
  return term_of_type(node, vocabulary, Expression::Type::condition);
}

Term parse_event(const Node& node, const Vocabulary& vocabulary) {
  return term_of_type(node, vocabulary, Expression::Type::event);
}

Term parse_clock(const Node& node, const Vocabulary& vocabulary) {
  return node.read(
      [&](std::string_view text) { return parse_clock(text, vocabulary, node.where()); });
}

Term parse_clock(std::string_view text, const Vocabulary& vocabulary, const std::string& where) {
  std::string words(trim(text));
  const auto defined = vocabulary.definitions.find(words);
  const bool is_event =
      defined != vocabulary.definitions.end() && defined->second->type == Expression::Type::event;
  if (!is_event && !is_reserved(words)) words += " rises";
  Term term{parse_expression(words, vocabulary, where), words};
  if (term.expression->type != Expression::Type::event)
    fail("a clock is a pin, or an event such as 'CL falls'");
  return term;
}

}  // namespace camsim::wave
