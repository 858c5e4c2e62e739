#include "sim/fit/overlay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "sim/base/text.hpp"

namespace camsim::fit {
namespace {

class TrainMatcher {
 public:
  TrainMatcher(const Evidence& evidence, const Pattern& pattern, Timebase timebase,
               std::size_t index)
      : evidence_(evidence),
        capture_(evidence.capture),
        timebase_(timebase),
        index_(index),
        train_(pattern.trains[index]),
        opposite_(pattern.trains[index ^ 1]),
        is_gated_(evidence.kind_of(index) == ModelPin::Kind::gated),
        glitch_reach_(evidence.band + capture_.longest_glitch + capture_.sample_period),
        seen_(train_.phases.size()) {}

  TrainOverlay run() {
    std::vector<Match> far;
    for (const double time : capture_.trains[index_]) {
      if (train_.phases.empty()) {
        if (!is_gated_)
          result_.astray.push_back({time, 0, std::numeric_limits<double>::infinity()});
        continue;
      }
      const auto [edge, lag] = train_.nearest(timebase_(time));
      std::abs(lag) <= evidence_.band ? add({time, edge, lag}) : far.push_back({time, edge, lag});
    }
    match_with_unseen_edges(far);
    excuse();
    for (std::size_t edge = 0; edge < seen_.size(); ++edge) add_missing(edge);
    std::ranges::sort(result_.missing);
    return std::move(result_);
  }

 private:
  void add(const Match& match) {
    result_.matches.push_back(match);
    ++seen_[match.edge];
    if (std::abs(match.lag) > evidence_.band) result_.astray.push_back(match);
  }

  std::vector<double> due(std::size_t edge) const {
    if (is_gated_) return {};
    return times_due(train_, edge, timebase_, capture_.channels[pin_of(index_)].length,
                     glitch_reach_);
  }

  /// An edge that has moved far is not the one that is now nearest, if that is there too.
  void match_with_unseen_edges(std::vector<Match>& far) {
    if (far.empty()) return;
    Train unseen{train_.period};
    std::vector<std::size_t> edges;
    for (std::size_t edge = 0; edge < seen_.size(); ++edge) {
      if (seen_[edge] >= due(edge).size()) continue;
      unseen.phases.push_back(train_.phases[edge]);
      edges.push_back(edge);
    }
    for (Match& match : far) {
      if (!edges.empty() && std::abs(match.lag) > glitch_reach_) {
        const auto [edge, lag] = unseen.nearest(timebase_(match.time));
        match = {match.time, edges[edge], lag};
      }
      add(match);
    }
  }

  void excuse() {
    const auto is_near = [&](const Match& match) { return std::abs(match.lag) <= glitch_reach_; };
    const auto near = static_cast<std::size_t>(std::ranges::count_if(result_.astray, is_near));
    if (near <= evidence_.spoilt_among(result_.matches.size(), index_))
      std::erase_if(result_.astray, is_near);
    if (result_.astray.size() <= evidence_.free_edges(index_)) result_.astray.clear();
  }

  void add_missing(std::size_t edge) {
    const std::vector<double> times = due(edge);
    if (seen_[edge] >= times.size()) return;
    // So short a pulse may have fallen between two samples, or been taken for a glitch.
    const bool is_pixel = evidence_.kind_of(index_) == ModelPin::Kind::pixel;
    const double shortest = capture_.sample_period + (is_pixel ? 0 : capture_.longest_glitch);
    if (opposite_.has_edge_near(train_.phases[edge], shortest)) return;
    const std::vector<double>& captured = capture_.trains[index_];
    std::size_t count = times.size() - seen_[edge];
    for (const double time : times) {
      const auto next = std::ranges::lower_bound(captured, time - evidence_.band);
      if (count == 0 || (next != captured.end() && *next <= time + evidence_.band)) continue;
      result_.missing.push_back(time);
      --count;
    }
  }

  const Evidence& evidence_;
  const PinCapture& capture_;
  Timebase timebase_;
  std::size_t index_;
  const Train& train_;
  const Train& opposite_;
  bool is_gated_;
  double glitch_reach_;
  std::vector<std::size_t> seen_;
  TrainOverlay result_;
};

std::string as_time(double seconds) { return to_string(from_seconds(seconds)); }

std::string describe_train(const Evidence& evidence, const TrainOverlay& train, bool rising) {
  const char* noun = rising ? "rise" : "fall";
  const auto first_at = [&](double time) { return as_time(evidence.capture.start + time); };
  std::vector<std::string> parts;
  if (!train.astray.empty()) {
    const auto median_lag = [](const std::vector<Match>& matches) {
      std::vector<double> lags;
      lags.reserve(matches.size());
      for (const Match& match : matches) lags.push_back(match.lag);
      return median_of(lags);
    };
    double lag = median_lag(train.astray);
    // Sampling brings some edges of a train that has moved a little back into the band.
    if (std::abs(lag) < 3 * evidence.band && 4 * train.astray.size() > train.matches.size())
      lag = median_lag(train.matches);
    const std::string where =
        std::abs(lag) > evidence.model.line() / 8 || std::abs(lag) < evidence.band / 4
            ? "where the model has none"
            : fmt::format("about {:.0f} ns ({:.1f} clocks) {}", std::abs(lag) * 1e9,
                          std::abs(lag) / evidence.model.clock(), lag > 0 ? "late" : "early");
    const double first = std::ranges::min(train.astray, {}, &Match::time).time;
    parts.push_back(fmt::format("has {} {}, first at {}",
                                count_of(static_cast<double>(train.astray.size()), noun), where,
                                first_at(first)));
  }
  if (!train.missing.empty()) {
    parts.push_back(fmt::format("lacks {}, first at {}",
                                count_of(static_cast<double>(train.missing.size()), noun),
                                first_at(train.missing.front())));
  }
  return join(parts, "; ");
}

}  // namespace

std::vector<std::size_t> Evidence::trains() const {
  std::vector<std::size_t> all;
  for (const std::size_t pin : pins)
    all.insert(all.end(), {train_of(pin, false), train_of(pin, true)});
  return all;
}

std::size_t Evidence::spoilt_among(std::size_t count, std::size_t train) const {
  const bool has_glitches = std::ranges::any_of(
      capture.channels, [](const PinCapture::Channel& channel) { return channel.glitches > 0; });
  if (!has_glitches) return 0;
  const PinCapture::Channel& channel = capture.channels[pin_of(train)];
  const double expected = static_cast<double>(count) * (channel.glitches + 1) * 3 *
                          capture.longest_glitch / channel.length;
  // The number that Poisson's law exceeds less than once in a thousand times.
  if (expected < 1e-3) return 0;
  return std::min(static_cast<std::size_t>(expected + 4 * std::sqrt(expected) + 1), count / 8);
}

std::size_t Evidence::free_edges(std::size_t train) const {
  if (kind_of(train) != ModelPin::Kind::gated) return 0;
  return static_cast<std::size_t>(capture.length / model.frame() * model.fields_per_frame()) + 2;
}

std::vector<double> times_due(const Train& train, std::size_t edge, Timebase timebase,
                              double length, double margin) {
  const double phase = train.phases[edge] - timebase.offset;
  std::vector<double> times;
  for (auto turn = std::llround(std::ceil((margin - phase) / train.period));; ++turn) {
    const double time = (phase + static_cast<double>(turn) * train.period) / timebase.scale;
    if (time > length - margin) return times;
    times.push_back(time);
  }
}

double median_of(std::vector<double>& values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

Overlay Overlay::of(const Evidence& evidence, const Pattern& pattern, Timebase timebase) {
  Overlay overlay{std::vector<TrainOverlay>(pattern.trains.size())};
  for (const std::size_t index : evidence.trains())
    overlay.trains[index] = TrainMatcher(evidence, pattern, timebase, index).run();
  for (const std::size_t pin : evidence.pins) {
    const PinCapture::Channel& channel = evidence.capture.channels[pin];
    overlay.trains[train_of(pin, false)].wrong_level =
        evidence.capture.edge_count(pin) == 0 &&
        evidence.model.pins()[pin].kind != ModelPin::Kind::gated &&
        pattern.is_high_at(pin, timebase(channel.length / 2)) != channel.starts_high;
  }
  for (const TrainOverlay& train : overlay.trains) {
    overlay.cost += static_cast<double>(train.faults());
    for (const Match& match : train.astray) {
      const double lag = std::min(std::abs(match.lag), evidence.model.frame());
      overlay.cost += 0.05 * std::log1p(lag / evidence.model.clock());
    }
  }
  return overlay;
}

std::vector<std::string> Overlay::describe(const Evidence& evidence, const Pattern& pattern) const {
  std::vector<std::string> sentences;
  for (const std::size_t pin : evidence.pins) {
    const ModelPin& model = evidence.model.pins()[pin];
    const TrainOverlay& falls = trains[train_of(pin, false)];
    if (falls.faults() + trains[train_of(pin, true)].faults() == 0) continue;
    std::vector<std::string> parts;
    if (evidence.capture.edge_count(pin) == 0) {
      const bool high = evidence.capture.channels[pin].starts_high;
      const bool pulses = !pattern.trains[train_of(pin, true)].phases.empty();
      parts.push_back(fmt::format("stays {}, but {} in the model", high ? "high" : "low",
                                  pulses ? "pulses"
                                  : high ? "is low"
                                         : "is high"));
      if (model.is_input) parts.push_back(fmt::format("try --set {}={:d}", model.name, high));
    } else {
      for (const bool rising : {false, true}) {
        const TrainOverlay& train = trains[train_of(pin, rising)];
        if (train.faults() > 0) parts.push_back(describe_train(evidence, train, rising));
      }
      if (model.moves_at_start && model.kind == ModelPin::Kind::framed)
        parts.emplace_back("if the camera was still starting, use --from");
    }
    sentences.push_back(model.name + " " + join(parts, "; "));
  }
  return sentences;
}

}  // namespace camsim::fit
