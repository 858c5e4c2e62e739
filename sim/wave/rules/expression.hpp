// Conditions and events as rule files write them: "XV1 low and XV2 low", "SDA falls and SCL high".
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "models/common/time.hpp"

namespace camsim::wave {

struct Expression;
/// Expressions are shared, since a defined name may be used any number of times.
using ExpressionPtr = std::shared_ptr<const Expression>;

struct Expression {
  static constexpr std::size_t longest_text = 4096;
  static constexpr int deepest = 64;

  enum class Operator {
    pin,       ///< The pin is high.
    equals,    ///< The pin or vector has the value `number`.
    driven,    ///< Every bit of the pin or vector is 0 or 1.
    negation,  ///< Of a condition, or of an event.
    starts,    ///< The condition becomes true.
    changes,   ///< The condition, pin or vector changes in any way.
    all,
    any,
    latch,  ///< True from the first event until the second.
    under,  ///< The first event, if it comes less than `time` after the second.
    over,   ///< The first event, if it comes more than `time` after the second.
  };
  /// A condition holds for a time, and an event happens at a moment. An absence is a negated event,
  /// which means something only at the moment of another.
  enum class Type { condition, event, absence };

  Operator op;
  Type type;
  std::vector<ExpressionPtr> operands = {};
  std::string pin = {};
  std::string where = {};  ///< The file and line that name the pin.
  std::uint64_t number = 0;
  Time time{};
  int depth = 1;
};

/// What the names in an expression mean.
struct Vocabulary {
  std::map<std::string, ExpressionPtr, std::less<>> definitions;
  /// Gives the name in the dump of a pin that the file names.
  std::function<std::string(const std::string&)> rename;
};

/// Throws InputError for a mistake in `text`. `where` is its file and line.
ExpressionPtr parse_expression(std::string_view text, const Vocabulary& vocabulary,
                               const std::string& where);

/// Whether `word` could not be the name of a definition.
bool is_reserved(std::string_view word);

/// The expression that a pin is high.
ExpressionPtr pin_expression(std::string name, std::string where);
/// Applies `negation`, `starts` or `changes`. Throws InputError if the operand's type forbids that.
ExpressionPtr apply(Expression::Operator op, ExpressionPtr operand);

/// The expressions of the pins that `root` reads, from left to right: one for each name, and
/// another if it is also asked whether that pin is driven.
std::vector<const Expression*> pins_in(const Expression& root);

}  // namespace camsim::wave
