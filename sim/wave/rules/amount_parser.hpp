// Reads the figures of a rule file: "11 ns", "3 clocks of CL", "45 %", "20 MHz". A mistake is an
// InputError that names its line.
#pragma once

#include "sim/wave/rules/term_parser.hpp"

namespace camsim::wave {

/// Reads the figures of one measurement, which all have one kind of unit.
struct AmountParser {
  enum class Unit { time, hertz, share, count, clocks };

  const Vocabulary& vocabulary;
  Unit unit = Unit::time;
  /// The measurement's own clock. "3 clocks of CL" sets it, and must agree with it if it is set.
  std::optional<Term> clock = {};

  /// Times come in picoseconds, and shares in per cent.
  double read(const Node& node);
  /// A tolerance: an amount, or a percentage of `nominal`.
  double leeway(const Node& node, double nominal);
  /// What a measurement with such limits measures. A frequency's is the time of its period.
  Limits::Quantity quantity() const;
};

/// A time, or "1 tick".
Slack parse_slack(const Node& node);

}  // namespace camsim::wave
