// What became of one rule, and the words for it.
#pragma once

#include "sim/wave/judge/locator.hpp"
#include "sim/wave/rules/timing_rule.hpp"

namespace camsim::wave {

/// One measurement, or a stretch in which a pin failed its rule.
struct Observation {
  Time from{};
  Time to{};
  /// When it came to light; for a pin that fails, when that began.
  Place place = {};
  /// In the quantity of the measurement's limits. None for what has no size.
  std::optional<double> value = {};
  /// Says what went wrong, unless that is just a value outside the limits.
  std::string remark = {};
  const Measurement* measurement = nullptr;

  /// "10 ns", or the remark.
  std::string text() const;
};

struct Outcome {
  static constexpr std::size_t violations_kept = 10;

  enum class Verdict { pass, fail, not_judged };

  const TimingRule* rule = nullptr;
  /// The case that has most to tell. The figures are of all cases with its limits.
  const Measurement* measurement = nullptr;
  Tick judged = 0;
  Time time_measured{};  ///< The length of all judged stretches together.
  double lowest = Limits::none;
  double highest = -Limits::none;
  /// The measurement nearest to its limit, or furthest past it.
  std::optional<Observation> worst = {};

  /// The mean time between the edges of its busiest pin, as a scale for pictures.
  Time pace{};

  /// Of all cases.
  Tick violations = 0;
  std::vector<Observation> first_violations = {};
  /// Whether a pin has failed the rule: by being x, or by being still for too long.
  bool has_silent_pin = false;
  /// Why the rule is not judged, if there is more to say than that it never applied.
  std::string obstacle = {};
  /// Whether the obstacle is one that the user has asked for, with --pins or --ignore.
  bool is_left_out = false;
  /// What the verdict does not cover.
  std::vector<std::string> gaps = {};

  Verdict verdict() const;
  bool is_broken() const { return verdict() == Verdict::fail; }
  /// Whether --strict has anything to object to but violations.
  bool is_incomplete() const;
  /// "pass", "fail" or "not judged".
  std::string_view verdict_in_words() const;

  const Limits& limits() const { return measurement->limits; }
  bool has_figures() const { return lowest <= highest; }
  /// By how much the worst measurement kept its limit. Rules that only forbid have no margin.
  std::optional<double> margin() const;

  /// What a picture of the rule should show, if anything was seen.
  const Observation* most_telling() const;

  /// "4.6 us to 4.8 us"
  std::string limit() const;
  /// The range of the values, and what a pin has done wrong; or why there is nothing to say.
  std::string measured() const;
  /// "from field 1, line 20; 3 times"
  std::string violations_in_short() const;
  /// The first `most` violations, each with its time, and then how many more there are.
  std::vector<std::string> violation_lines(std::size_t most = violations_kept) const;
  /// "Judged 12 times: 9 ns to 14 ns; worst margin -2 ns", or "Not measured: ...".
  std::string figures() const;
  /// "+2.5 ns", or nothing.
  std::string margin_in_words() const;
};

/// "at 1.2 us: 10 ns", or "at 17.5 ms (field 2, line 14): 10 ns".
std::string describe(const Observation& violation);

}  // namespace camsim::wave
