// Timing rules, as they come from their files. Nothing here knows a dump or a board.
#pragma once

#include <optional>

#include "sim/wave/readers/reader.hpp"
#include "sim/wave/rules/expression.hpp"
#include "sim/wave/rules/limits.hpp"

namespace camsim::wave {

/// An expression, with the words in which the file gave it.
struct Term {
  ExpressionPtr expression;
  std::string text;
};

/// By how much a time may miss its limit.
struct Slack {
  Time time{};
  double ticks = 0;  ///< Of the dump.
};

/// One thing that is measured again and again, and its limits.
struct Measurement {
  /// Each comment lists the `terms`.
  enum class Kind {
    width,     ///< A condition.
    period,    ///< An event.
    delay,     ///< Two events: from each of the first to the next of the second.
    since,     ///< Two events: to each of the second from the last of the first.
    skew,      ///< Two events, in either order.
    duty,      ///< A condition.
    setup,     ///< The clock's event.
    hold,      ///< The clock's event.
    never,     ///< An event or a condition.
    order,     ///< Events.
    together,  ///< Conditions.
  };
  struct Counted {
    Term event;
    double weight = 1;
    bool is_clock = false;  ///< The limits are in these clocks.
  };

  Kind kind = Kind::never;
  std::vector<Term> terms;
  /// The pins and vectors of `setup` and `hold`.
  std::vector<Term> data;
  /// If there are any, a stretch is measured by these events in it, and not by its time.
  std::vector<Counted> counted;
  /// The rule applies while they all hold.
  std::vector<Term> conditions;
  /// How many of them, at the front, are not the rule's own but its file's, such as a reset.
  std::size_t file_conditions = 0;
  Limits limits;
  Slack slack;
  /// A stretch that measures less than the one, or as much as the other, is not this rule's.
  double skip_under = -Limits::none;
  double skip_over = Limits::none;
  /// Whether the rule is kept by pins that never move, as "never: ERROR rises" is.
  bool wants_stillness = false;
  std::string text;  ///< "width of RG high"

  /// Whether it takes the time, or counts events, from one event to another.
  bool is_of_stretches() const { return kind <= Kind::since; }
};

struct TimingRule {
  std::string name;
  std::string description;
  std::string where;  ///< "FILE:LINE"
  std::vector<Measurement> cases;
  /// Whether only one case counts: that whose stretches are the shortest.
  bool takes_shortest = false;

  bool reads(const std::string& pin) const;
};

/// What a file says of a pin under `pins`.
struct PinTraits {
  bool is_optional = false;
  /// The longest that it may stand still; `never` for any time. If none, its own rhythm decides.
  std::optional<Time> longest_rest;
  /// A level at which it may stand still for any time.
  std::optional<Level> resting_level;
  /// Whether it is meant to pulse again and again, unlike a reset.
  bool must_repeat = false;
  std::optional<Level> idle;
  std::optional<Level> pull;  ///< What z reads as.
};

struct RuleSet {
  std::string title;  ///< "EIA", or the file's name.
  std::vector<TimingRule> rules;
  std::map<std::string, PinTraits> traits;

  /// The pins that the rules read, one expression for each name, in the order of their first use.
  std::vector<const Expression*> pins() const;
  PinTraits traits_of(const std::string& pin) const;
};

/// The pins that a measurement reads, one expression for each name, its conditions' last.
std::vector<const Expression*> pins_in(const Measurement& measurement);

}  // namespace camsim::wave
