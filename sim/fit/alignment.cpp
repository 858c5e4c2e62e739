#include "sim/fit/alignment.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

namespace camsim::fit {
namespace {

/// From `time` to the nearest of `times`; infinite if there are none.
double way_to_nearest(const std::vector<double>& times, double time) {
  const auto next = std::ranges::lower_bound(times, time);
  const double ahead = next == times.end() ? std::numeric_limits<double>::infinity() : *next - time;
  return next != times.begin() && time - next[-1] < ahead ? next[-1] - time : ahead;
}

bool stays_in_its_line(const std::vector<Effect>& effects, std::size_t train, std::size_t edge,
                       const Experiments& model) {
  return std::ranges::none_of(effects, [&](const Effect& effect) {
    return effect[train].reshapes || is_by_lines(effect[train].slope(edge), model);
  });
}

bool stays_put(const std::vector<Effect>& effects, std::size_t train, std::size_t edge) {
  return std::ranges::none_of(effects, [&](const Effect& effect) {
    return effect[train].reshapes || effect[train].slope(edge) != 0;
  });
}

/// Compares the capture with the pattern at those edges by which lines differ.
class Aligner {
 public:
  Aligner(const Evidence& evidence, const Pattern& pattern, const std::vector<Effect>& effects,
          double scale)
      : evidence_(evidence),
        model_(evidence.model),
        pattern_(pattern),
        effects_(effects),
        scale_(scale) {
    for (const std::size_t train : evidence.trains()) {
      if (evidence.kind_of(train) == ModelPin::Kind::framed) add_landmarks(train);
    }
  }

  /// Pairs one edge of the most trustworthy train with each that the model has.
  std::vector<Timebase> candidates() const {
    const std::vector<std::size_t> trains = evidence_.trains();
    const std::size_t train =
        std::ranges::max(trains, {}, [&](std::size_t n) { return trust_in(n); });
    const std::vector<double>& times = evidence_.capture.trains[train];
    if (trust_in(train) == 0) return {{0, scale_}};
    auto chosen = std::ranges::find_if(times, [&](double time) {
      return comes_again(train, time, -model_.line()) && comes_again(train, time, model_.line());
    });
    if (chosen == times.end()) chosen = times.begin();
    std::vector<Timebase> all;
    const Train& edges = pattern_.trains[train];
    for (long turn = 0; turn < std::lround(model_.frame() / edges.period); ++turn) {
      for (const double phase : edges.phases)
        all.push_back(
            {phase + static_cast<double>(turn) * edges.period - scale_ * *chosen, scale_});
    }
    return all;
  }

  double misfit(Timebase timebase) const {
    const auto penalty = [&](double way) {
      return std::log1p(std::min(std::abs(way), 20 * model_.line()) / model_.clock());
    };
    double sum = 0;
    for (const Landmark& mark : captured_) {
      const Train& marks = marks_.at(mark.train);
      if (!marks.phases.empty())
        sum += mark.weight * penalty(marks.nearest(timebase(mark.time)).lag);
    }
    for (const Landmark& mark : modelled_) {
      for (const double time :
           times_due(pattern_.trains[mark.train], mark.edge, timebase,
                     std::min(evidence_.capture.length, 1.1 * model_.frame()), 0))
        sum += mark.weight * penalty(way_to_nearest(evidence_.capture.trains[mark.train], time));
    }
    return sum;
  }

  /// How many edges that no number moves are not in the capture.
  int steady_edges_missed(Timebase timebase) const {
    const double reach = 2 * (evidence_.band + evidence_.capture.longest_glitch);
    int missed = 0;
    for (const Landmark& mark : modelled_) {
      if (!stays_put(effects_, mark.train, mark.edge)) continue;
      for (const double time : times_due(pattern_.trains[mark.train], mark.edge, timebase,
                                         evidence_.capture.length, reach))
        missed +=
            std::abs(way_to_nearest(evidence_.capture.trains[mark.train], time)) > reach ? 1 : 0;
    }
    return missed;
  }

 private:
  struct Landmark {
    std::size_t train;
    std::size_t edge;  ///< For one of the model's.
    double time;       ///< For one of the capture's.
    double weight;
  };

  bool comes_again(std::size_t train, double time, double lag) const {
    const double way = way_to_nearest(evidence_.capture.trains[train], time + lag / scale_);
    return std::abs(way) <= 2 * evidence_.band + evidence_.capture.longest_glitch;
  }

  void add_landmarks(std::size_t train) {
    constexpr double sure_weight = 30;
    constexpr std::size_t most_in_a_train = 64;
    const Train& edges = pattern_.trains[train];
    if (edges.phases.empty()) return;
    Train& marks = marks_[train] = {edges.period};
    bool all_sure = true;
    for (std::size_t edge = 0; edge < edges.phases.size(); ++edge) {
      const bool sure = stays_in_its_line(effects_, train, edge, model_);
      all_sure &= sure;
      if (!edges.is_landmark(edge, model_.line())) continue;
      modelled_.push_back({train, edge, 0, sure ? sure_weight : 1});
      marks.phases.push_back(edges.phases[edge]);
    }
    const std::size_t most = captured_.size() + most_in_a_train;
    const double end =
        std::min(evidence_.capture.length - 1.1 * model_.line(), 1.1 * model_.frame());
    for (const double time : evidence_.capture.trains[train]) {
      if (time < 1.1 * model_.line() || time > end || captured_.size() == most) continue;
      if (!comes_again(train, time, -model_.line()) || !comes_again(train, time, model_.line()))
        captured_.push_back({train, 0, time, all_sure ? sure_weight : 1});
    }
  }

  /// Best is a train that repeats with the frame, that no number moves, and that has many edges.
  double trust_in(std::size_t train) const {
    const std::size_t count = pattern_.trains[train].phases.size();
    const ModelPin::Kind kind = evidence_.kind_of(train);
    if (count == 0 || evidence_.capture.trains[train].empty() || kind == ModelPin::Kind::pixel)
      return 0;
    if (kind == ModelPin::Kind::gated) return 0.5;
    std::size_t steady = 0;
    for (std::size_t edge = 0; edge < count; ++edge)
      steady += stays_put(effects_, train, edge) ? 1 : 0;
    return static_cast<double>(count) + (steady == count ? 1e9 : 0);
  }

  const Evidence& evidence_;
  const Experiments& model_;
  const Pattern& pattern_;
  const std::vector<Effect>& effects_;
  double scale_;
  std::vector<Landmark> modelled_;
  std::vector<Landmark> captured_;
  std::map<std::size_t, Train> marks_;  // The model's, by their trains.
};

}  // namespace

std::optional<Scale> measure_scale(const Evidence& evidence) {
  const Experiments& model = evidence.model;
  std::vector<double> lags{model.line(), 8 * model.line(), 64 * model.line()};
  std::erase_if(lags, [&](double lag) { return lag >= model.frame(); });
  lags.insert(lags.end(), {model.frame(), 2 * model.frame(), 4 * model.frame()});

  std::optional<Scale> scale;
  for (const double lag : lags) {
    // At first there is room for the other television standard, so that it can be named.
    const Scale known = scale.value_or(Scale{1, 0.02});
    const double expected = lag / known.value;
    std::vector<double> ways;
    for (const std::size_t train : evidence.trains()) {
      if (evidence.kind_of(train) == ModelPin::Kind::pixel) continue;
      const std::vector<double>& times = evidence.capture.trains[train];
      for (const double time : times) {
        const double way = way_to_nearest(times, time + expected);
        if (std::abs(way) <= known.uncertainty * lag + 2 * evidence.band) ways.push_back(way);
      }
    }
    if (ways.empty()) continue;
    const double middle = median_of(ways);
    std::erase_if(ways, [&](double way) { return std::abs(way - middle) > 2 * evidence.band; });
    const double mean =
        std::accumulate(ways.begin(), ways.end(), 0.0) / static_cast<double>(ways.size());
    scale = {lag / (expected + mean), 2 * evidence.band / lag};
  }
  return scale;
}

Timebases likely_timebases(const Evidence& evidence, const Pattern& pattern,
                           const std::vector<Effect>& effects, double scale) {
  const Aligner aligner(evidence, pattern, effects, scale);
  std::vector<std::pair<double, Timebase>> ranked;
  for (const Timebase timebase : aligner.candidates())
    ranked.emplace_back(aligner.misfit(timebase), timebase);
  std::ranges::stable_sort(ranked, {}, [](const auto& one) { return one.first; });
  const Timebase best = ranked.front().second;
  const double frame = evidence.model.frame();
  const double field = frame / evidence.model.fields_per_frame();
  const int missed = aligner.steady_edges_missed(best);
  const auto rival = std::ranges::find_if(ranked, [&](const auto& one) {
    const double way = one.second.offset - best.offset;
    return std::abs(std::remainder(way, frame)) > field / 2 &&
           std::abs(std::remainder(way, field)) < field / 16;
  });
  Timebases timebases{{best}};
  if (rival != ranked.end() && aligner.steady_edges_missed(rival->second) <= missed)
    timebases.likely.push_back(rival->second);
  constexpr std::size_t most_reserves = 6;
  for (auto one = ranked.begin() + 1;
       one != ranked.end() && timebases.reserves.size() < most_reserves; ++one) {
    if (one != rival && aligner.steady_edges_missed(one->second) <= missed)
      timebases.reserves.push_back(one->second);
  }
  return timebases;
}

bool is_by_lines(double slope, const Experiments& model) {
  return std::abs(slope) > model.line() / 4;
}

bool tells_lines_apart(const Evidence& evidence, const Pattern& pattern,
                       const std::vector<Effect>& effects, const Overlay& overlay) {
  return std::ranges::any_of(evidence.trains(), [&](std::size_t train) {
    if (evidence.kind_of(train) != ModelPin::Kind::framed) return false;
    return std::ranges::any_of(overlay.trains[train].matches, [&](const Match& match) {
      return std::abs(match.lag) <= evidence.band &&
             stays_in_its_line(effects, train, match.edge, evidence.model) &&
             pattern.trains[train].is_landmark(match.edge, evidence.model.line());
    });
  });
}

}  // namespace camsim::fit
