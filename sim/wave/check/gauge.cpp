#include "sim/wave/check/gauge.hpp"

#include <algorithm>

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// A limit that comes from a percentage may be off in its last bits.
constexpr double arithmetic_error = 1e-13;

double slack_of(const Measurement& measurement, const Precision& precision) {
  double slack =
      picoseconds(measurement.slack.time) + measurement.slack.ticks * picoseconds(precision.tick);
  // However coarse the dump, a pulse of no length must not pass for a long one.
  const Limits& limits = measurement.limits;
  if (limits.quantity == Limits::Quantity::time && limits.minimum > 0)
    slack = std::min(slack, limits.minimum / 2);
  return std::max(slack, picoseconds(precision.rounding));
}

}  // namespace

std::string has_not_come(std::string_view event) { return quote(event) + " has not come"; }

Gauge::Gauge(const Measurement& measurement, GaugeBench& bench)
    : outcome_{.measurement = &measurement},
      limits_(measurement.limits),
      bench_(bench),
      slack_(slack_of(measurement, bench.precision)),
      has_stated_slack_(measurement.slack.time > Time::zero() || measurement.slack.ticks > 0) {}

double Gauge::scaled(double time, Time length) const {
  if (limits_.quantity == Limits::Quantity::count) return 0;
  return limits_.quantity == Limits::Quantity::share ? 100 * time / picoseconds(length) : time;
}

void Gauge::note(double value, Time from, Time to) {
  ++outcome_.judged;
  widen_range(value);
  if (!outcome_.worst || limits_.margin(value) < limits_.margin(*outcome_.worst->value))
    outcome_.worst = {from, to, bench_.locator.place(to), value, {}, outcome_.measurement};
  // A share's slack depends on its cycle, so only the limits themselves are sure.
  const double sure_slack = limits_.quantity == Limits::Quantity::time ? slack_ : 0;
  calm_low_ = std::max(outcome_.lowest, limits_.minimum - sure_slack);
  calm_high_ = std::min(outcome_.highest, limits_.maximum + sure_slack);
}

void Gauge::widen_range(double value) {
  outcome_.lowest = std::min(outcome_.lowest, value);
  outcome_.highest = std::max(outcome_.highest, value);
}

void Gauge::look_closer(double value, Time from, Time to) {
  --outcome_.judged;
  note(value, from, to);
  const double miss = -limits_.margin(value) - arithmetic_error * value;
  if (miss <= scaled(slack_, to - from)) return;
  const double tick = scaled(picoseconds(bench_.precision.tick), to - from);
  if (bench_.precision.is_sampled && -limits_.margin(value) < tick) {
    ++too_close_;
  } else {
    violate(from, to, value);
  }
}

void Gauge::judge_unfinished(double value, Time from, Time to, std::string_view complaint) {
  const double unsure = bench_.precision.is_sampled ? picoseconds(bench_.precision.tick) : 0;
  if (value <= limits_.maximum * (1 + arithmetic_error) + scaled(std::max(slack_, unsure), {}))
    return;
  const std::string remark = fmt::format("{} after {}", complaint,
                                         limits_.amount(value, limits_.digits_for(value, value)));
  const bool is_worst =
      !outcome_.worst || limits_.margin(value) < limits_.margin(*outcome_.worst->value);
  note(value, from, to);
  if (is_worst) outcome_.worst->remark = remark;
  keep({from, to, {from}, value, remark});
}

void Gauge::violate(Time from, Time to, std::optional<double> value, std::string remark) {
  keep({from, to, bench_.locator.place(to), value, std::move(remark)});
}

void Gauge::violate_by_silence(Time from, Time to, std::string remark) {
  Observation silence{from, to, {from}, {}, std::move(remark), outcome_.measurement};
  if (!first_silence_) first_silence_ = silence;
  keep(std::move(silence));
}

void Gauge::keep(Observation violation) {
  ++outcome_.violations;
  std::vector<Observation>& kept = outcome_.first_violations;
  if (!wants_details()) {
    // Silence is found late, and may have begun before all the others.
    if (violation.place.at >= kept.back().place.at) return;
    kept.pop_back();
  }
  violation.measurement = outcome_.measurement;
  const auto later = std::ranges::find_if(
      kept, [&](const Observation& one) { return one.place.at > violation.place.at; });
  kept.insert(later, std::move(violation));
  ++bench_.violations_kept;
}

void Gauge::leave_unjudged(std::string what) {
  if (std::ranges::count(outcome_.gaps, what) == 0) outcome_.gaps.push_back(std::move(what));
}

Outcome Gauge::outcome() const {
  Outcome outcome = outcome_;
  if (too_close_ > 0) {
    outcome.obstacle =
        fmt::format("{} by less than the file's tick of {}, which is too close to call",
                    too_close_ == 1 ? "1 misses" : fmt::format("{} miss", too_close_),
                    with_digits(bench_.precision.tick));
  } else if (bench_.precision.is_sampled && !has_stated_slack_ && outcome.violations == 0 &&
             outcome.margin() &&
             *outcome.margin() < scaled(picoseconds(bench_.precision.tick),
                                        outcome.worst->to - outcome.worst->from)) {
    outcome.gaps.push_back(fmt::format("a margin of less than the file's tick of {} may be none",
                                       with_digits(bench_.precision.tick)));
  }
  return outcome;
}

}  // namespace camsim::wave
