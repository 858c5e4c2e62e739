#include "sim/wave/rules/amount_parser.hpp"

#include "sim/base/duration.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

constexpr double largest_count = 1e15;

double parse_percentage(std::string_view text) {
  text = trim(text);
  if (!text.ends_with('%')) fail("{} is no share; write one as 45 %", quote(text));
  return parse_number(text.substr(0, text.size() - 1), 0, 100);
}

double parse_picoseconds(std::string_view text) {
  if (lower_case(text).ends_with("hz")) fail("a limit in hertz goes with 'frequency'");
  if (lower_case(text).find("clock") != std::string::npos)
    fail("this takes a time; only the limits of width, period, from and since can be in clocks");
  const Duration time(text);
  if (time.needs_lines()) fail("a rule knows no lines or fields; write '3 clocks of HD falls'");
  return picoseconds(time.absolute());
}

double parse_clocks(std::string_view text, const std::string& where, AmountParser& parser) {
  constexpr std::string_view word = "clock";
  const std::size_t unit = lower_case(text).find(word);
  if (unit == text.npos) fail("a rule's limits are all times or all in clocks; write two rules");
  std::string_view rest = text.substr(unit + word.size());
  rest = trim(rest.substr(lower_case(rest).starts_with('s') ? 1 : 0));
  if (lower_case(rest).starts_with("of ")) {
    Term named = parse_clock(rest.substr(3), parser.vocabulary, where);
    if (parser.clock && parser.clock->text != named.text) fail("a rule has only one clock");
    parser.clock = std::move(named);
  } else if (!rest.empty()) {
    fail("{} is not of the form '3 clocks' or '3 clocks of CL'", quote(text));
  }
  const double count = parse_number(text.substr(0, unit), 0, largest_count);
  if (count != std::floor(count))
    fail("clocks are counted whole; for half clocks, count 'clocks of CL changes'");
  return count;
}

}  // namespace

double AmountParser::read(const Node& node) {
  const std::string& text = node.text();
  return within(node.where(), [&] {
    if (unit == Unit::clocks) return parse_clocks(text, node.where(), *this);
    if (unit == Unit::hertz) return parse_rate(text);
    if (unit == Unit::share) return parse_percentage(text);
    return unit == Unit::count ? parse_number(text, 0, largest_count) : parse_picoseconds(text);
  });
}

double AmountParser::leeway(const Node& node, double nominal) {
  if (unit == Unit::share || !trim(node.text()).ends_with('%')) return read(node);
  return nominal * node.read(parse_percentage) / 100;
}

Limits::Quantity AmountParser::quantity() const {
  if (unit == Unit::time || unit == Unit::hertz) return Limits::Quantity::time;
  return unit == Unit::share ? Limits::Quantity::share : Limits::Quantity::count;
}

Slack parse_slack(const Node& node) {
  return node.read([](std::string_view text) {
    const std::size_t unit = lower_case(text).find("tick");
    if (unit == text.npos) return Slack{Duration(text).absolute()};
    choose("unit", trim(text.substr(unit)), {"tick", "ticks"});
    return Slack{{}, parse_number(text.substr(0, unit), 0, 1000)};
  });
}

}  // namespace camsim::wave
