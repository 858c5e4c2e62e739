#include "sim/wave/diff/lag_fit.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace camsim::wave {
namespace {

/// Lines of one slope, one for each run of lags between two steps.
class ParallelLines {
 public:
  explicit ParallelLines(const std::vector<Lag>& lags) : runs_{{lags}} { fit(); }

  /// Splits a run where the lag jumps the most, if that is by more than `least`.
  bool split_at_step(double least) {
    // Medians of this many lags on each side are steady, and pass over single faults.
    constexpr std::size_t widest = 16;
    constexpr std::size_t narrowest = 3;
    std::size_t best_run = 0;
    std::size_t best_place = 0;
    double best_jump = 0;
    for (std::size_t run = 0; run < runs_.size(); ++run) {
      const std::span<const Lag> lags = runs_[run].lags;
      for (std::size_t n = narrowest; n + narrowest <= lags.size(); ++n) {
        // Near a step the medians jump alike at several places, but neighbours only at the step.
        const double jump = std::abs(offset_of(lags[n]) - offset_of(lags[n - 1]));
        if (jump <= std::max(best_jump, least / 2)) continue;
        const std::size_t width = std::min({widest, n, lags.size() - n});
        if (std::abs(median(lags.subspan(n, width)) - median(lags.subspan(n - width, width))) <=
            least)
          continue;
        best_run = run;
        best_place = n;
        best_jump = jump;
      }
    }
    if (best_place == 0) return false;
    std::vector<Lag>& lags = runs_[best_run].lags;
    Run rest{{lags.begin() + best_place, lags.end()}};
    lags.resize(best_place);
    runs_.insert(runs_.begin() + best_run + 1, std::move(rest));
    fit();
    return true;
  }

  /// Drops the lags that are furthest from their lines, if any is further than `tolerance`.
  bool drop_worst(double tolerance) {
    double worst = 0;
    for (const Run& run : runs_) {
      for (const Lag& lag : run.lags) worst = std::max(worst, error_of(lag, run));
    }
    if (worst <= tolerance) return false;
    const double limit = std::max(tolerance, 0.75 * worst);
    for (Run& run : runs_)
      std::erase_if(run.lags, [&](const Lag& lag) { return error_of(lag, run) > limit; });
    std::erase_if(runs_, [](const Run& run) { return run.lags.empty(); });
    fit();
    return true;
  }

  LagFit result(std::size_t total, double tolerance) const {
    if (runs_.empty()) return {};
    LagFit line{
        .rate = rate_, .offset = runs_.front().offset, .steps = static_cast<int>(runs_.size()) - 1};
    double count = 0;
    double squares = 0;
    for (const Run& run : runs_) {
      line.span = std::max(line.span, run.lags.back().at - run.lags.front().at);
      for (const Lag& lag : run.lags) {
        const double error = error_of(lag, run);
        if (error > tolerance) continue;
        ++count;
        squares += error * error;
      }
    }
    line.deviation = std::sqrt(squares / std::max(count, 1.0));
    line.share_on_line = count / static_cast<double>(total);
    return line;
  }

 private:
  struct Run {
    std::vector<Lag> lags;
    double offset = 0;
  };

  double offset_of(const Lag& lag) const { return lag.lag - rate_ * lag.at; }
  double error_of(const Lag& lag, const Run& run) const {
    return std::abs(offset_of(lag) - run.offset);
  }

  double median(std::span<const Lag> lags) const {
    std::vector<double> offsets;
    offsets.reserve(lags.size());
    for (const Lag& lag : lags) offsets.push_back(offset_of(lag));
    const auto middle = offsets.begin() + std::ssize(offsets) / 2;
    std::nth_element(offsets.begin(), middle, offsets.end());
    return *middle;
  }

  static Lag mean_of(const std::vector<Lag>& lags) {
    Lag sum;
    for (const Lag& lag : lags) sum = {sum.at + lag.at, sum.lag + lag.lag};
    const auto count = static_cast<double>(lags.size());
    return {sum.at / count, sum.lag / count};
  }

  void fit() {
    double products = 0;
    double squares = 0;
    for (const Run& run : runs_) {
      const Lag mean = mean_of(run.lags);
      for (const Lag& lag : run.lags) {
        products += (lag.at - mean.at) * (lag.lag - mean.lag);
        squares += (lag.at - mean.at) * (lag.at - mean.at);
      }
    }
    rate_ = squares > 0 ? products / squares : 0;
    for (Run& run : runs_) run.offset = offset_of(mean_of(run.lags));
  }

  std::vector<Run> runs_;
  double rate_ = 0;
};

}  // namespace

LagFit fit_lags(const std::vector<Lag>& lags, double tolerance) {
  constexpr int most_steps = 16;
  constexpr int most_trimmings = 32;
  ParallelLines lines(lags);
  // Sampling alone makes the lag jump by a whole tolerance, as an edge slips to the next sample.
  for (int n = 0; n < most_steps && lines.split_at_step(1.25 * tolerance);) ++n;
  for (int n = 0; n < most_trimmings && lines.drop_worst(tolerance);) ++n;
  return lines.result(lags.size(), tolerance);
}

}  // namespace camsim::wave
