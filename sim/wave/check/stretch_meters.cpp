// The meters of a stretch between two events, which measure its time or count the events in it.
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/check/meter.hpp"

namespace camsim::wave {
namespace {

class StretchMeter : public Meter {
 public:
  StretchMeter(const Measurement& measurement, Circuit& circuit, GaugeBench& bench)
      : Meter(measurement, circuit, bench),
        skip_under_(measurement.skip_under),
        skip_over_(measurement.skip_over) {
    for (const auto& [event, weight, is_clock] : measurement.counted)
      counted_.emplace_back(circuit.compile(*event.expression), weight);
  }

 protected:
  /// A moment, and how many of the counted events came before it.
  struct Mark {
    Time at = never;
    double count = 0;

    explicit operator bool() const { return at != never; }
  };

  Mark mark(Time now) const {
    Mark result{now};
    for (const auto& [event, weight] : counted_)
      result.count += weight * static_cast<double>(event.count_before(now));
    return result;
  }

  double length(Mark from, Mark to) const {
    return counted_.empty() ? picoseconds(to.at - from.at) : to.count - from.count;
  }

  bool is_skipped(double value) const { return value < skip_under_ || value >= skip_over_; }

  void judge(Mark from, Mark to) {
    const double value = length(from, to);
    if (is_skipped(value)) return;
    gauge_.judge(value, from.at, to.at);
    time_measured_ += to.at - from.at;
  }

  /// Forgets a stretch whose end has not come, and judges it if it is too long already.
  void abandon(Mark& from, Time now, const std::string& complaint) {
    if (from && std::isinf(skip_over_)) {
      const double value = length(from, mark(now));
      if (!is_skipped(value)) gauge_.judge_unfinished(value, from.at, now, complaint);
    }
    from = {};
  }

 private:
  void complete(Outcome& outcome) const override { outcome.time_measured = time_measured_; }

  Time time_measured_{};
  std::vector<std::pair<Tap, double>> counted_;
  double skip_under_;
  double skip_over_;
};

class WidthMeter final : public StretchMeter {
 public:
  using StretchMeter::StretchMeter;

  void run(Time now) override {
    const Activity active = follow_conditions(now);
    if (start_ && pulse_.inverse().fires(now)) judge(std::exchange(start_, {}), mark(now));
    if (active.after && pulse_.fires(now)) {
      start_ = mark(now);
      if (last_start_ != never) longest_gap_ = std::max(longest_gap_, now - last_start_);
      last_start_ = now;
    }
    if (active.before && !active.after) interrupt(now);
  }

 private:
  void interrupt(Time now) override { abandon(start_, now, complaint_); }
  std::vector<Tap> triggers() const override { return {{pulse_.net, Tap::both}}; }

  // Pins that cease to overlap give no short overlap, but none at all.
  void conclude(Time end) override {
    const Term& pulse = measurement_.terms[0];
    if (last_start_ != never && pins_in(*pulse.expression).size() > 1)
      silence_.report_lapse(last_start_, longest_gap_, end,
                            quote(pulse.text) + " does not start again");
  }

  Tap pulse_ = terms_[0];
  Time last_start_ = never;
  Time longest_gap_{};
  Mark start_;
  std::string complaint_ = quote(measurement_.terms[0].text) + " has not ended";
};

class PeriodMeter final : public StretchMeter {
 public:
  using StretchMeter::StretchMeter;

  void run(Time now) override {
    const Activity active = follow_conditions(now);
    if (event_.fires(now)) {
      const Mark here = mark(now);
      if (last_) {
        judge(last_, here);
      } else if (active.before || active.after) {
        first_ = now;
      }
      last_ = active.after ? here : Mark();
    }
    if (active.before && !active.after) interrupt(now);
  }

 private:
  void interrupt(Time now) override {
    const Time first = std::exchange(first_, never);
    abandon(last_, now, complaint_);
    if (!measurement_.counted.empty() || std::isfinite(measurement_.skip_over)) return;
    if (first == never) {
      gauge_.judge_unfinished(picoseconds(now - active_since_), active_since_, now, complaint_);
    } else if (picoseconds(first - active_since_) > 2 * measurement_.limits.maximum) {
      silence_.report_late_start(active_since_, first, now - active_since_,
                                 "no " + quote(measurement_.terms[0].text));
    }
  }

  Tap event_ = terms_[0];
  Mark last_;
  Time first_ = never;
  std::string complaint_ = has_not_come(measurement_.terms[0].text);
};

/// Every start must have its end. Of several that wait for one, the worst is judged.
class DelayMeter final : public StretchMeter {
 public:
  using StretchMeter::StretchMeter;

  void run(Time now) override {
    const Activity active = follow_conditions(now);
    if (active.after && start_.fires(now)) {
      last_ = mark(now);
      if (!first_) first_ = last_;
    }
    if (first_ && end_.fires(now)) {
      if (active.before) judge_worst(mark(now));
      first_ = {};
    }
    if (active.before && !active.after) interrupt(now);
  }

 private:
  void judge_worst(Mark end) {
    const Limits& limits = measurement_.limits;
    const bool first_is_worse =
        first_.at != last_.at && !is_skipped(length(first_, end)) &&
        (is_skipped(length(last_, end)) ||
         limits.margin(length(first_, end)) < limits.margin(length(last_, end)));
    judge(first_is_worse ? first_ : last_, end);
    if (first_.at == last_.at) return;
    const double other = length(first_is_worse ? last_ : first_, end);
    if (!is_skipped(other)) gauge_.widen_range(other);
  }
  void interrupt(Time now) override { abandon(first_, now, complaint_); }

  Tap start_ = terms_[0];
  Tap end_ = terms_[1];
  Mark first_;
  Mark last_;
  std::string complaint_ = has_not_come(measurement_.terms[1].text);
};

/// Every end is measured from the last start.
class SinceMeter final : public StretchMeter {
 public:
  using StretchMeter::StretchMeter;

  void run(Time now) override {
    const Activity active = follow_conditions(now);
    if (start_.fires(now)) last_ = active.after ? mark(now) : Mark();
    if (active.before && last_ && end_.fires(now)) judge(last_, mark(now));
    if (!active.after) interrupt(now);
  }

 private:
  void interrupt(Time /*now*/) override { last_ = {}; }

  Tap start_ = terms_[0];
  Tap end_ = terms_[1];
  Mark last_;
};

}  // namespace

std::unique_ptr<Meter> make_stretch_meter(const Measurement& measurement, Circuit& circuit,
                                          GaugeBench& bench) {
  switch (measurement.kind) {
    case Measurement::Kind::width:
      return std::make_unique<WidthMeter>(measurement, circuit, bench);
    case Measurement::Kind::period:
      return std::make_unique<PeriodMeter>(measurement, circuit, bench);
    case Measurement::Kind::delay:
      return std::make_unique<DelayMeter>(measurement, circuit, bench);
    default:
      return std::make_unique<SinceMeter>(measurement, circuit, bench);
  }
}

}  // namespace camsim::wave
