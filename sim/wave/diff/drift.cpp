#include "sim/wave/diff/drift.hpp"

#include <random>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/diff/lag_fit.hpp"

namespace camsim::wave {
namespace {

/// A bounded choice among any number of lags, spread over the whole time.
class LagSamples {
 public:
  void add(const Lag& lag) {
    constexpr std::size_t most_kept = 2048;
    if (lag.at < due_) return;
    kept_.push_back(lag);
    while (kept_.size() > most_kept) thin_out();
    due_ = after(lag);
  }

  const std::vector<Lag>& kept() const { return kept_; }

 private:
  /// Even spacing could keep step with the signals, and meet the same sampling error each time.
  double after(const Lag& lag) {
    return lag.at + spacing_ * (0.5 + static_cast<double>(random_() % 1024) / 1024);
  }

  void thin_out() {
    spacing_ = std::max(1.5 * spacing_, 1.0);
    double due = 0;
    std::size_t count = 0;
    for (const Lag& lag : kept_) {
      if (lag.at < due) continue;
      due = after(lag);
      kept_[count++] = lag;
    }
    kept_.resize(count);
  }

  std::vector<Lag> kept_;
  double spacing_ = 0;
  double due_ = 0;
  std::minstd_rand random_;
};

/// Pairs edges while the second file's lag grows to any number of periods. It expects each partner
/// where the last pair and the rate so far put it, within a gate that widens until the next pair.
/// Times are in picoseconds.
class LagTracker {
 public:
  LagTracker(int pin_count, const DriftSearch& search)
      : slots_(2 * static_cast<std::size_t>(pin_count)),
        jitter_(2 * picoseconds(search.tolerance + search.resolution)),
        // Far enough past the bound to say by how much a clock misses it.
        widest_rate_(std::max(4 * search.bound, 2000e-6)),
        doubt_(widest_rate_) {}

  /// A time of the second file, as the first should have it.
  double in_first(double time) const { return last_.at + (time - last_.at - last_.lag) * scale_; }

  /// Takes the next edge of either file. Returns the lag if the edge completes a pair.
  std::optional<Lag> add(int side, int pin, Level level, double time) {
    Slot& slot = slots_[2 * pin + static_cast<int>(level)];
    const double period = time - std::exchange(slot.previous[side], time);
    ++slot.edges[side];
    if (slot.side >= 0) {
      const double now = side == 0 ? time : in_first(time);
      const double then = slot.side == 0 ? slot.time : in_first(slot.time);
      const double gate = std::min(jitter_, period / 2) + doubt_ * std::abs(now - last_.at);
      if (std::abs(now - then) <= gate) {
        // After a long silence the gate is wider than the pulses, and only their order tells.
        if (slot.side == side) return std::nullopt;
        slot.side = -1;
        ++slot.pairs;
        return side == 0 ? follow(time, slot.time) : follow(slot.time, time);
      }
      miss(slot.side);
    }
    slot.side = side;
    slot.time = time;
    return std::nullopt;
  }

  /// Whether some pin has most of its rises or falls paired. Chance alone pairs a few of any.
  bool has_followed_a_pin() const {
    const Tick most = std::ranges::max(slots_, {}, &Slot::pairs).pairs;
    return std::ranges::any_of(slots_, [&](const Slot& slot) {
      return slot.pairs >= std::min<Tick>(most, 4) &&
             2 * slot.pairs >= std::min(slot.edges[0], slot.edges[1]);
    });
  }

 private:
  /// The rises or the falls of one pin.
  struct Slot {
    int side = -1;  // Of the edge that waits for its partner, if one does.
    double time = 0;
    double previous[2]{};
    Tick edges[2]{};
    Tick pairs = 0;
  };

  Lag follow(double first, double second) {
    constexpr double crystal_wander = 2e-6;
    last_ = {first, second - first};
    const double elapsed = std::max(first, 1.0);
    scale_ = 1 / (1 + std::clamp(last_.lag / elapsed, -widest_rate_, widest_rate_));
    doubt_ = std::clamp(4 * jitter_ / elapsed, crystal_wander, 2 * widest_rate_);
    misses_ = {};
    return last_;
  }

  /// When both files go on without a pair, the time has stepped, or the last pair was false.
  void miss(int side) {
    if (++misses_[side] < 4 || misses_[1 - side] < 4) return;
    scale_ = 1;
    doubt_ = 2 * widest_rate_;
  }

  std::vector<Slot> slots_;
  double jitter_;
  double widest_rate_;
  Lag last_{};
  double scale_ = 1;  // From the second file's seconds to the first's.
  double doubt_;      // How far `scale_` may be off.
  std::array<Tick, 2> misses_{};
};

/// Where edges keep step with the samples, the lag is a staircase. If the capture has only a stair
/// or two, least squares can miss the rates that hold every lag within the tolerance. This returns
/// the middle of those, if any is within the uncertainty and no lag is astray; or else the fit's.
double rate_within_tolerance(std::span<const Lag> lags, const LagFit& fit, const Drift& drift,
                             double tolerance) {
  if (drift.is_past_bound()) return fit.rate;
  double least = -drift.bound;
  double most = drift.bound;
  for (const auto& [at, lag] : lags) {
    if (at <= 0) continue;
    if (std::abs(lag - fit.offset - fit.rate * at) > tolerance) return fit.rate;
    least = std::max(least, (lag - picoseconds(drift.offset) - tolerance) / at);
    most = std::min(most, (lag - picoseconds(drift.offset) + tolerance) / at);
  }
  if (drift.correction() >= least && drift.correction() <= most) return fit.rate;
  least = std::max(least, fit.rate - drift.uncertainty);
  most = std::min(most, fit.rate + drift.uncertainty);
  return least <= most ? (least + most) / 2 : fit.rate;
}

/// Whether only one or two moments, long after the others, call for the rate. Late edges look the
/// same.
bool rests_on_lone_edges(std::span<const Lag> lags, double rate, double tolerance) {
  const double last = lags.back().at;
  double third_last = last;
  for (int n = 0; n < 2; ++n) {
    while (lags.size() > 1 && lags.back().at >= third_last) lags = lags.first(lags.size() - 1);
    third_last = lags.back().at;
  }
  return third_last < last / 2 && std::abs(rate) * third_last <= tolerance &&
         std::abs(rate) * last > tolerance;
}

}  // namespace

double Drift::parse_bound(std::string_view text) {
  const std::string lower = lower_case(trim(text));
  for (const auto& [unit, size] : {std::pair<std::string_view, double>{"ppm", 1e-6}, {"%", 1e-2}}) {
    if (!lower.ends_with(unit) || lower.size() == unit.size()) continue;
    const double bound = size * parse_number(trim(lower.substr(0, lower.size() - unit.size())));
    if (!(bound > 0 && bound <= 0.05)) fail("{} must be above 0, and at most 5 %", quote(text));
    return bound;
  }
  fail("{} is not a clock's error, such as 100ppm or 0.01%", quote(text));
}

Drift find_drift(Side (&sides)[2], int pin_count, const DriftSearch& search) {
  constexpr Tick fewest_pairs = 4;
  Progress progress("finding the drift");
  Drift drift{search.bound};
  LagTracker tracker(pin_count, search);
  LagSamples samples;
  samples.add({});
  Tick pairs = 0;
  const auto next_time = [&](int side) {
    const Time time = sides[side].next_time();
    return time <= sides[side].stop() ? time : never;
  };
  Time times[] = {next_time(0), next_time(1)};
  for (Tick count = 1; times[0] != never || times[1] != never; ++count) {
    const bool second_is_next =
        times[0] == never ||
        (times[1] != never && tracker.in_first(picoseconds(times[1])) < picoseconds(times[0]));
    const int side = second_is_next ? 1 : 0;
    const Edge& edge = sides[side].edge();
    if (edge.pin >= first_compared && (edge.rises() || edge.falls())) {
      const std::optional<Lag> lag =
          tracker.add(side, edge.pin - first_compared, edge.level, picoseconds(times[side]));
      if (lag && lag->at >= picoseconds(search.from)) {
        ++pairs;
        samples.add(*lag);
      }
    }
    sides[side].pop();
    times[side] = next_time(side);
    if (count % (1 << 20) == 0) progress.show(0);
  }
  if (pairs < fewest_pairs || !tracker.has_followed_a_pin()) return drift;

  const double tolerance = picoseconds(search.tolerance);
  const LagFit fit = fit_lags(samples.kept(), tolerance);
  drift.is_steady = fit.steps == 0 && fit.share_on_line > 0.9;
  // Pairs of unrelated pulses make short runs, at a rate that is neither clock's.
  const bool is_alias = fit.steps > 4 && std::abs(fit.rate) > search.bound;
  if (fit.share_on_line < 0.5 || fit.span == 0 || is_alias) return drift;
  if (rests_on_lone_edges(samples.kept(), fit.rate, tolerance)) return drift;
  drift.rate = fit.rate;
  // Errors that are spread evenly over a sample period have 1 / sqrt(12) of it as their deviation.
  const double sample_period = std::sqrt(12.0) * fit.deviation;
  drift.uncertainty = 2 * std::max(sample_period, picoseconds(search.resolution)) / fit.span;
  // Sampling explains half a period of offset. Any more is a delay, which the tolerance must cover.
  const double most_offset = std::min(sample_period, tolerance) / 2;
  // A line that the bound holds back turns about its middle.
  const double offset = fit.offset + (fit.rate - drift.correction()) * fit.span / 2;
  drift.offset = Time(std::llround(std::clamp(offset, -most_offset, most_offset)));
  drift.rate = rate_within_tolerance(samples.kept(), fit, drift, tolerance);
  return drift;
}

}  // namespace camsim::wave
