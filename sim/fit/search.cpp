#include "sim/fit/search.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace camsim::fit {
namespace {

/// Far edges cost a little more or less with each move of the timebase, which is no progress.
double same_cost(const Trial& trial) { return 1e-3 * trial.overlay.cost; }

bool take_if_better(Trial& trial, std::optional<Trial> other) {
  if (!other || other->overlay.cost >= trial.overlay.cost - same_cost(trial)) return false;
  trial = std::move(*other);
  return true;
}

void take_unless_worse(Trial& trial, std::optional<Trial> other) {
  if (other && other->overlay.cost <= trial.overlay.cost + same_cost(trial))
    trial = std::move(*other);
}

bool touches_a_fault(const Effect& effect, const Overlay& overlay) {
  for (std::size_t train = 0; train < effect.size(); ++train) {
    if (effect[train].any() && overlay.trains[train].faults() > 0) return true;
  }
  return false;
}

std::ptrdiff_t faulty_trains(const Trial& trial) {
  return std::ranges::count_if(trial.overlay.trains,
                               [](const TrainOverlay& train) { return train.faults() > 0; });
}

std::vector<int> steps_to_start(const Changes& changes, const Numbers& numbers) {
  std::vector<int> steps;
  for (const Constant* number : numbers)
    steps.push_back(number->value - Experiments::value_of(*number, changes));
  return steps;
}

}  // namespace

std::optional<Trial> Search::run(const Changes& changes, Timebase timebase) {
  const Pattern* pattern = model_.pattern(changes, evidence_.pins);
  if (pattern == nullptr) return std::nullopt;
  return Trial{changes, timebase, pattern, Overlay::of(evidence_, *pattern, timebase)};
}

std::vector<Effect> Search::effects_of(const Numbers& numbers, const Changes& from,
                                       bool both_ways) {
  const Pattern& before = *model_.pattern(from, evidence_.pins);
  std::vector<Effect> effects;
  for (const Constant* number : numbers) {
    Effect& effect = effects.emplace_back(before.trains.size());
    const int value = Experiments::value_of(*number, from);
    bool is_first = true;
    for (const int step : {1, -1}) {
      if (value + step < number->minimum || value + step > number->maximum ||
          !(is_first || both_ways))
        continue;
      const Pattern* after =
          model_.pattern(Experiments::with(from, *number, value + step), evidence_.pins);
      if (after == nullptr) continue;
      for (const std::size_t train : evidence_.trains()) {
        const bool is_pixel = evidence_.kind_of(train) == ModelPin::Kind::pixel;
        Motion motion = Motion::between(before.trains[train], after->trains[train], step,
                                        is_pixel ? 0.4 * model_.clock() : 1.01 * model_.line());
        motion.reshapes |=
            before.trains[train].phases.empty() && !before.has_same_pin(*after, pin_of(train));
        if (is_first) {
          effect[train] = std::move(motion);
        } else {
          effect[train].confirm(motion);
        }
      }
      is_first = false;
    }
  }
  return effects;
}

std::pair<std::vector<EdgeGroup>, Range<double>> Search::groups_of(
    const Trial& trial, const std::vector<Effect>& effects) const {
  std::vector<EdgeGroup> groups = group_edges(evidence_, trial.overlay, effects);
  const Range<double> drift = possible_drift(groups, evidence_.band, drift_limit_);
  return {std::move(groups), drift};
}

Box Search::box_around(const Changes& changes, const Numbers& numbers) {
  Box box;
  for (const Constant* number : numbers) {
    const int value = Experiments::value_of(*number, changes);
    box.push_back({number->minimum - value, number->maximum - value});
  }
  return box;
}

/// The same trial with its scale greater by `drift`, about the middle of the capture.
Trial Search::stretched(const Trial& trial, double drift) const {
  const Timebase timebase{trial.timebase.offset - drift * evidence_.capture.length / 2,
                          trial.timebase.scale + drift};
  return {trial.changes, timebase, trial.pattern, Overlay::of(evidence_, *trial.pattern, timebase)};
}

std::optional<Trial> Search::after_steps(const Trial& trial, const Numbers& numbers,
                                         const std::vector<EdgeGroup>& groups,
                                         const std::vector<int>& steps) {
  Changes changes = trial.changes;
  for (std::size_t n = 0; n < numbers.size(); ++n) {
    const int value = Experiments::value_of(*numbers[n], trial.changes) + steps[n];
    changes = Experiments::with(std::move(changes), *numbers[n], value);
  }
  return run(changes, {trial.timebase.offset - common_lag(groups, steps, evidence_.band),
                       trial.timebase.scale});
}

std::optional<Trial> Search::meeting_demands(const Trial& trial, const Numbers& numbers,
                                             const std::vector<Effect>& effects, const Box& box) {
  const auto [groups, range] = groups_of(trial, effects);
  const std::vector<int> to_start = steps_to_start(trial.changes, numbers);
  const auto changes_after = [&](const std::vector<int>& steps) {
    return std::inner_product(steps.begin(), steps.end(), to_start.begin(), 0, std::plus(),
                              std::not_equal_to());
  };
  // Where the samples keep step with the lines, only all groups together tell the drift.
  constexpr int parts = 8;
  std::optional<std::pair<std::vector<int>, double>> best;
  for (int n = 0; n < 2 * parts - 1; ++n) {
    const int part = n % 2 == 0 ? n / 2 : -(n + 1) / 2;
    const double drift = std::lerp(range.least, range.most, 0.5 + 0.5 * part / parts);
    const auto steps = Demands(groups, evidence_.band, {drift, drift}).choose(box, to_start);
    if (steps && (!best || changes_after(*steps) < changes_after(best->first)))
      best = {*steps, drift};
  }
  if (!best) return std::nullopt;
  const Trial from = stretched(trial, best->second);
  return after_steps(from, numbers, group_edges(evidence_, from.overlay, effects), best->first);
}

bool Search::move_together(Trial& trial, const Numbers& numbers) {
  const std::vector<Effect> effects = effects_of(numbers, trial.changes);
  const Range<double> drift = groups_of(trial, effects).second;
  const Trial from = stretched(trial, (drift.least + drift.most) / 2);
  std::vector<EdgeGroup> groups = groups_of(from, effects).first;
  // Edges that are lines away from the model's are other edges, unless a number counts lines.
  std::erase_if(groups, [&](const EdgeGroup& group) {
    return std::abs(group.likeliest_lag) > model_.line() &&
           std::ranges::none_of(group.slopes,
                                [&](double slope) { return is_by_lines(slope, model_); });
  });
  const Box box = box_around(from.changes, numbers);
  const auto take = [&](const std::vector<int>& steps) {
    return take_if_better(trial, after_steps(from, numbers, groups, steps));
  };
  bool better = take(std::vector<int>(numbers.size()));
  if (!trial.agrees())
    better |=
        take(likeliest_steps(groups, box, steps_to_start(from.changes, numbers), evidence_.band));
  if (!trial.agrees())
    better |= take_if_better(trial, meeting_demands(from, numbers, effects, box));
  return better;
}

/// For what is not linear: steps that double while they help.
Trial Search::moved_alone(Trial trial, const Constant& number, int longest_first_step) {
  const auto move = [&](int step) {
    const int from = Experiments::value_of(number, trial.changes);
    const int to = std::clamp(from + step, number.minimum, number.maximum);
    return to != from && !trial.agrees() &&
           take_if_better(trial, run(Experiments::with(trial.changes, number, to), trial.timebase));
  };
  for (const int direction : {1, -1}) {
    // Pulses that come and go may fit no better after one step, and yet after a few.
    int size = 1;
    while (size <= longest_first_step && !move(direction * size)) ++size;
    if (size > longest_first_step) continue;
    while (size > 0) {
      const bool moved = move(direction * size);
      size = moved ? 2 * size : size / 2;
    }
  }
  return trial;
}

void Search::undo_needless_changes(Trial& trial, const Numbers& numbers) {
  const std::vector<Effect> effects = effects_of(numbers, trial.changes);
  Box box = box_around(trial.changes, numbers);
  for (std::size_t n = 0; n < numbers.size(); ++n) {
    if (std::ranges::any_of(effects[n], &Motion::reshapes)) box[n] = {0, 0};
  }
  take_unless_worse(trial, meeting_demands(trial, numbers, effects, box));
  undo_one_by_one(trial, numbers);
}

void Search::undo_one_by_one(Trial& trial, const Numbers& numbers) {
  for (const Constant* number : numbers) {
    if (!trial.changes.contains(number->name)) continue;
    take_unless_worse(
        trial, run(Experiments::with(trial.changes, *number, number->value), trial.timebase));
  }
}

Trial Search::descend(Trial trial, const Numbers& numbers) {
  constexpr int most_rounds = 20;
  for (int round = 0; round < most_rounds && !trial.agrees(); ++round) {
    if (move_together(trial, numbers)) continue;
    undo_one_by_one(trial, numbers);  // An edge that was taken for another may have misled them.
    const std::vector<Effect> effects = effects_of(numbers, trial.changes, true);
    const Trial from = trial;
    bool better = false;
    for (std::size_t n = 0; n < numbers.size() && !trial.agrees(); ++n) {
      if (!touches_a_fault(effects[n], from.overlay)) continue;
      const bool reshapes = std::ranges::any_of(effects[n], &Motion::reshapes);
      better |= take_if_better(trial, moved_alone(from, *numbers[n], reshapes ? 4 : 1));
    }
    if (!better) break;
  }
  return trial;
}

Trial Search::improve(Trial trial, const Numbers& numbers) {
  trial = descend(std::move(trial), numbers);
  // Where two numbers add or remove the same pulses, the wrong one may have been moved first.
  for (const Constant* number : numbers) {
    if (trial.agrees() || !trial.changes.contains(number->name)) continue;
    const Effect effect = effects_of({number}, trial.changes, true).front();
    if (!touches_a_fault(effect, trial.overlay) || std::ranges::none_of(effect, &Motion::reshapes))
      continue;
    Numbers rest = numbers;
    std::erase(rest, number);
    if (auto without =
            run(Experiments::with(trial.changes, *number, number->value), trial.timebase))
      take_if_better(trial, descend(descend(std::move(*without), rest), numbers));
  }
  undo_needless_changes(trial, numbers);
  return trial;
}

Trial Search::improve_afresh(const Trial& trial, const Numbers& numbers) {
  Trial best = improve(trial, numbers);
  if (best.agrees()) return best;
  // The capture may have been laid over the model by edges that one of these numbers moves.
  const Timebase timebase =
      likely_timebases(evidence_, *trial.pattern, effects_of(numbers, trial.changes),
                       trial.timebase.scale)
          .likely.front();
  if (std::abs(std::remainder(timebase.offset - trial.timebase.offset, model_.frame())) <
      evidence_.band)
    return best;
  if (std::optional<Trial> moved = run(trial.changes, timebase))
    take_if_better(best, improve(std::move(*moved), numbers));
  return best;
}

Numbers Search::suspects_among(const Numbers& others, const Trial& trial) {
  const auto moves_a_fault = [&](const Changes& changes, bool alone) {
    const Pattern* after = model_.pattern(changes, evidence_.pins);
    if (after == nullptr) return !alone;
    return std::ranges::any_of(evidence_.trains(), [&](std::size_t train) {
      return trial.overlay.trains[train].faults() > 0 &&
             !trial.pattern->has_same_pin(*after, pin_of(train));
    });
  };
  Numbers suspects = Experiments::those_that_show(others, trial.changes, moves_a_fault);
  std::stable_partition(suspects.begin(), suspects.end(),
                        [](const Constant* one) { return one->origin == Origin::assumed; });
  return suspects;
}

std::vector<Search::Rival> Search::try_others(Trial& trial, Numbers& numbers,
                                              const Numbers& others) {
  Numbers suspects = suspects_among(others, trial);
  std::vector<Rival> rivals;
  // One at a time, since many of them together can explain one edge in many ways.
  while (!trial.agrees()) {
    std::vector<std::pair<const Constant*, Trial>> best;
    for (const Constant* suspect : suspects) {
      Numbers with_it = numbers;
      with_it.push_back(suspect);
      Trial other = improve_afresh(trial, with_it);
      const auto left = faulty_trains(other);
      if (left >= faulty_trains(trial) || !other.changes.contains(suspect->name)) continue;
      if (!best.empty() && left < faulty_trains(best.front().second)) best.clear();
      if (best.empty() || left == faulty_trains(best.front().second))
        best.emplace_back(suspect, std::move(other));
    }
    if (best.empty()) break;
    const Constant* culprit = best.front().first;
    for (const auto& [number, other] : std::span(best).subspan(1))
      rivals.push_back({culprit, number, other.changes});
    trial = std::move(best.front().second);
    numbers.push_back(culprit);
    std::erase(suspects, culprit);
  }
  return rivals;
}

}  // namespace camsim::fit
