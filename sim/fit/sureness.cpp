#include "sim/fit/sureness.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::fit {
namespace {

Range<int> hull_of(Range<int> a, Range<int> b) {
  return {std::min(a.least, b.least), std::max(a.most, b.most)};
}

/// The steps that the groups allow at any drift. It includes no step at all, which the model itself
/// has been seen to fit.
Box allowed_steps(const std::vector<EdgeGroup>& groups, const Box& box, double band,
                  Range<double> drift) {
  constexpr int parts = 8;
  const double part = (drift.most - drift.least) / parts;
  Box all(box.size());
  for (int n = 0; n < parts; ++n) {
    const Demands demands(groups, band, {drift.least + n * part, drift.least + (n + 1) * part});
    const std::optional<Box> narrower = demands.narrow(box);
    for (std::size_t k = 0; narrower && k < box.size(); ++k)
      all[k] = hull_of(all[k], (*narrower)[k]);
  }
  return all;
}

/// The furthest step towards `limit` after which the model fits no worse, by running it.
int furthest_step(const Trial& trial, const Constant& number, int limit, Search& search) {
  const int value = Experiments::value_of(number, trial.changes);
  const int sign = limit < 0 ? -1 : 1;
  const auto fits = [&](int size) {
    const auto other =
        search.run(Experiments::with(trial.changes, number, value + sign * size), trial.timebase);
    return other && other->overlay.cost < trial.overlay.cost + 0.5;
  };
  int good = 0;
  int bad = std::abs(limit) + 1;
  for (bool bounded = false; good + 1 < bad;) {
    const int size = bounded ? good + (bad - good) / 2 : good + std::min(good + 1, bad - 1 - good);
    const bool fitting = fits(size);
    (fitting ? good : bad) = size;
    bounded |= !fitting;
  }
  return sign * good;
}

}  // namespace

Sureness Sureness::around(const Trial& trial, const Numbers& numbers, Search& search) {
  const Evidence& evidence = search.evidence();
  const std::vector<Effect> effects = search.effects_of(numbers, trial.changes, true);
  auto [groups, drift] = search.groups_of(trial, effects);
  // What no number explains is no evidence.
  for (EdgeGroup& group : groups) {
    const Range<double> lags = group.lags(0);
    group.is_sound &= trial.overlay.trains[group.train].faults() == 0 ||
                      std::max(-lags.least, lags.most) <= evidence.band;
  }
  const Box box = Search::box_around(trial.changes, numbers);
  const Box linear = allowed_steps(groups, box, evidence.band, drift);

  const bool knows_lines = tells_lines_apart(evidence, *trial.pattern, effects, trial.overlay);
  const bool knows_clocks = std::ranges::any_of(groups, [&](const EdgeGroup& group) {
    return group.is_sound && evidence.kind_of(group.train) == ModelPin::Kind::framed &&
           std::ranges::all_of(group.slopes, [](double slope) { return slope == 0; });
  });
  const bool has_frame = evidence.capture.length >= evidence.model.frame();

  Sureness sureness{{}, {trial.timebase.scale + drift.least, trial.timebase.scale + drift.most}};
  for (std::size_t n = 0; n < numbers.size(); ++n) {
    OfNumber result{};
    bool by_lines = false;
    bool reshapes_frame = false;
    bool reshapes_line = false;
    bool shows_fault = false;
    for (const std::size_t train : evidence.trains()) {
      const Motion& motion = effects[n][train];
      if (!motion.any()) continue;
      if (result.pins.empty() || result.pins.back() != pin_of(train))
        result.pins.push_back(pin_of(train));
      by_lines |= is_by_lines(motion.largest_slope(), evidence.model);
      shows_fault |= trial.overlay.trains[train].faults() > 0;
      (evidence.kind_of(train) == ModelPin::Kind::framed ? reshapes_frame : reshapes_line) |=
          motion.reshapes;
    }
    const bool is_seen =
        std::ranges::any_of(groups, [&](const EdgeGroup& group) { return group.slopes[n] != 0; });

    Range<int> steps = by_lines && !knows_lines ? box[n] : linear[n];
    // A run changes one number alone, so the capture must leave the others no room to make up for
    // it.
    const bool can_run = reshapes_frame ? knows_lines && has_frame : reshapes_line && knows_clocks;
    if (can_run && !shows_fault && (!is_seen || by_lines)) {
      steps = {furthest_step(trial, *numbers[n], steps.least, search),
               furthest_step(trial, *numbers[n], steps.most, search)};
    }
    const int value = Experiments::value_of(*numbers[n], trial.changes);
    result.allowed = {value + steps.least, value + steps.most};
    if (shows_fault) {
      result.obstacle = "the pins that would show it have something unexplained";
    } else if (!has_frame && (!is_seen || by_lines) && !reshapes_line) {
      result.obstacle = "the capture is shorter than a frame, and misses the edges in question";
    } else if ((by_lines || reshapes_frame) && !knows_lines) {
      result.obstacle = "no pin in the capture marks the start of a field";
    } else if (!is_seen && !reshapes_frame && !reshapes_line) {
      result.obstacle = "the pulses in question are not in the capture";
    } else if (!knows_clocks) {
      result.obstacle = "no pin in the capture marks the start of a line";
    } else {
      result.obstacle = "other numbers can make up for it on these pins";
    }
    sureness.numbers.push_back(std::move(result));
  }
  return sureness;
}

void Sureness::include(const Sureness& other) {
  for (std::size_t n = 0; n < numbers.size(); ++n) {
    const Range<int> wider = hull_of(numbers[n].allowed, other.numbers[n].allowed);
    const Range<int>& own = numbers[n].allowed;
    if (1.0 * wider.most - wider.least > 2.0 * own.most - 2.0 * own.least + 2)
      numbers[n].obstacle = "the pins in the capture do not tell the fields apart";
    numbers[n].allowed = wider;
  }
  scale = {std::min(scale.least, other.scale.least), std::max(scale.most, other.scale.most)};
}

void Sureness::include(const Numbers& fitted, const Changes& changes) {
  for (std::size_t n = 0; n < numbers.size(); ++n) {
    const int value = Experiments::value_of(*fitted[n], changes);
    numbers[n].allowed = hull_of(numbers[n].allowed, {value, value});
  }
}

}  // namespace camsim::fit
