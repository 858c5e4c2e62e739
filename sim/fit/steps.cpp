#include "sim/fit/steps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace camsim::fit {
namespace {

double lag_after(const EdgeGroup& group, const std::vector<double>& steps) {
  return group.likeliest_lag -
         std::inner_product(group.slopes.begin(), group.slopes.end(), steps.begin(), 0.0);
}

/// Each row ends in its right-hand side. The matrix is positive definite, so it needs no pivots.
std::vector<double> solve_equations(std::vector<std::vector<double>> rows) {
  const std::size_t size = rows.size();
  for (std::size_t n = 0; n < size; ++n) {
    for (std::size_t other = 0; other < size; ++other) {
      const double factor = other == n ? 0 : rows[other][n] / rows[n][n];
      for (std::size_t k = n; k <= size && factor != 0; ++k) rows[other][k] -= factor * rows[n][k];
    }
  }
  std::vector<double> solution(size);
  for (std::size_t n = 0; n < size; ++n) solution[n] = rows[n][size] / rows[n][n];
  return solution;
}

/// One round of reweighted least squares, which tends to the least sum of absolute lags. It moves
/// the `free` numbers and the common lag.
void reweigh(const std::vector<EdgeGroup>& groups, const std::vector<std::size_t>& free,
             const std::vector<int>& preferred, double band, std::vector<double>& steps,
             double& common) {
  const std::size_t size = free.size() + 1;
  std::vector<std::vector<double>> rows(size, std::vector<double>(size + 1));
  for (const EdgeGroup& group : groups) {
    std::vector<double> row;
    row.reserve(size + 1);
    for (const std::size_t number : free) row.push_back(group.slopes[number] / band);
    row.insert(row.end(), {1, (lag_after(group, steps) - common) / band});
    const double weight = (group.is_sound ? 1 : 0.2) / std::max(std::abs(row.back()), 0.2);
    for (std::size_t n = 0; n < size; ++n) {
      for (std::size_t k = 0; k <= size && row[n] != 0; ++k) rows[n][k] += weight * row[n] * row[k];
    }
  }
  constexpr double pull = 1e-3;
  for (std::size_t n = 0; n < free.size(); ++n) {
    const double away = preferred[free[n]] - steps[free[n]];
    const double weight = pull / std::max(std::abs(away), 1.0);
    rows[n][n] += weight;
    rows[n][size] += weight * away;
  }
  rows.back()[size - 1] += pull * pull;
  const std::vector<double> moves = solve_equations(std::move(rows));
  for (std::size_t n = 0; n < free.size(); ++n) steps[free[n]] += moves[n];
  common += moves.back() * band;
}

}  // namespace

std::vector<int> likeliest_steps(const std::vector<EdgeGroup>& groups, const Box& box,
                                 const std::vector<int>& preferred, double band) {
  std::vector<double> reach(box.size());
  for (const EdgeGroup& group : groups) {
    for (std::size_t n = 0; n < box.size(); ++n)
      reach[n] = std::max(reach[n], std::abs(group.slopes[n]));
  }
  std::vector<std::size_t> free;
  for (std::size_t n = 0; n < box.size(); ++n) {
    if (reach[n] > 0 && box[n].least < box[n].most) free.push_back(n);
  }
  // The coarsest number is rounded first, so that the finer ones can make up for it.
  std::ranges::stable_sort(free, {}, [&](std::size_t n) { return reach[n]; });
  std::vector<double> steps(box.size());
  double common = 0;
  for (int rounds = 30; !free.empty(); rounds = 6, free.pop_back()) {
    for (int round = 0; round < rounds; ++round)
      reweigh(groups, free, preferred, band, steps, common);
    const std::size_t n = free.back();
    steps[n] = std::clamp<double>(std::round(steps[n]), box[n].least, box[n].most);
  }
  std::vector<int> whole(steps.size());
  std::ranges::transform(steps, whole.begin(), [](double step) { return static_cast<int>(step); });
  return whole;
}

double common_lag(const std::vector<EdgeGroup>& groups, const std::vector<int>& steps,
                  double band) {
  const std::vector<double> taken(steps.begin(), steps.end());
  // The middle of the stretch that the most groups allow.
  std::vector<std::pair<double, int>> ends;
  for (const EdgeGroup& group : groups) {
    const Range<double> lags = group.lags(0);
    const double room = std::max(band - (lags.most - lags.least) / 2, 0.0) + same_time;
    const int weight = group.is_sound ? 5 : 1;
    ends.emplace_back(lag_after(group, taken) - room, weight);
    ends.emplace_back(lag_after(group, taken) + room, -weight);
  }
  std::ranges::sort(ends);
  double best = 0;
  int most = 0;
  int votes = 0;
  for (std::size_t n = 0; n + 1 < ends.size(); ++n) {
    votes += ends[n].second;
    const double middle = (ends[n].first + ends[n + 1].first) / 2;
    if (votes < most || (votes == most && std::abs(middle) > std::abs(best))) continue;
    most = votes;
    best = middle;
  }
  return best;
}

Demands::Demands(const std::vector<EdgeGroup>& groups, double band, Range<double> drift) {
  struct Place {
    const std::vector<double>* slopes;
    Range<double> shift;
  };
  std::vector<Place> places;
  for (const EdgeGroup& group : groups) {
    if (!group.is_sound) continue;
    double furthest = 0;
    for (const EdgeGroup::Point& point : group.outermost)
      furthest = std::max(furthest, std::abs(point.time));
    const double room = band + furthest * (drift.most - drift.least) / 2;
    const Range<double> lags = group.lags((drift.least + drift.most) / 2);
    const Range<double> shift{lags.most - room, lags.least + room};
    const auto same = std::ranges::find_if(
        places, [&](const Place& place) { return *place.slopes == group.slopes; });
    if (same == places.end()) {
      places.push_back({&group.slopes, shift});
    } else {
      same->shift = {std::max(same->shift.least, shift.least),
                     std::min(same->shift.most, shift.most)};
    }
  }
  // The common lag drops out of the difference of two groups.
  for (std::size_t a = 0; a < places.size(); ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      Demand demand{{},
                    {places[a].shift.least - places[b].shift.most,
                     places[a].shift.most - places[b].shift.least}};
      for (std::size_t n = 0; n < places[a].slopes->size(); ++n) {
        const double slope = (*places[a].slopes)[n] - (*places[b].slopes)[n];
        if (std::abs(slope) > same_time) demand.terms.push_back({n, slope});
      }
      demands_.push_back(std::move(demand));
    }
  }
}

std::optional<Box> Demands::narrow(Box box) const {
  const auto reach_of = [&](const Term& term) {
    const double a = term.slope * box[term.number].least;
    const double b = term.slope * box[term.number].most;
    return Range<double>{std::min(a, b), std::max(a, b)};
  };
  constexpr int most_passes = 500;
  bool narrowed = true;
  for (int pass = 0; pass < most_passes && std::exchange(narrowed, false); ++pass) {
    for (const Demand& demand : demands_) {
      Range<double> all{0, 0};
      for (const Term& term : demand.terms)
        all = {all.least + reach_of(term).least, all.most + reach_of(term).most};
      if (all.least > demand.sum.most || all.most < demand.sum.least) return std::nullopt;
      for (const Term& term : demand.terms) {
        const Range<double> own = reach_of(term);
        const double a = (demand.sum.least - (all.most - own.most)) / term.slope;
        const double b = (demand.sum.most - (all.least - own.least)) / term.slope;
        Range<int>& range = box[term.number];
        const double least = std::max<double>(range.least, std::ceil(std::min(a, b) - 1e-6));
        const double most = std::min<double>(range.most, std::floor(std::max(a, b) + 1e-6));
        if (least > most) return std::nullopt;
        narrowed |= least != range.least || most != range.most;
        range = {static_cast<int>(least), static_cast<int>(most)};
      }
    }
  }
  return box;
}

std::optional<Box> Demands::search(const Box& box, const std::vector<int>& preferred,
                                   int& tries) const {
  if (--tries < 0) return std::nullopt;
  std::optional<Box> narrower = narrow(box);
  if (!narrower) return std::nullopt;
  // A number that can have its preferred value gets it before others are settled.
  const auto urgency = [&](std::size_t n) {
    const auto [least, most] = (*narrower)[n];
    if (least == most) return std::numeric_limits<double>::infinity();
    return 1.0 * most - least + (preferred[n] < least || preferred[n] > most ? 1e12 : 0);
  };
  std::vector<std::size_t> numbers(box.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  const auto next = std::ranges::min_element(numbers, {}, urgency);
  if (next == numbers.end() || std::isinf(urgency(*next))) return narrower;

  const Range<int> range = (*narrower)[*next];
  const int nearest = std::clamp(0, range.least, range.most);
  std::vector<int> steps{preferred[*next]};
  for (const int away : {0, 1, -1, 2, -2, 3, -3}) {
    if (nearest + away != steps[0]) steps.push_back(nearest + away);
  }
  for (const int step : steps) {
    if (step < range.least || step > range.most) continue;
    (*narrower)[*next] = {step, step};
    if (std::optional<Box> found = search(*narrower, preferred, tries)) return found;
  }
  return std::nullopt;
}

std::optional<std::vector<int>> Demands::choose(const Box& box,
                                                const std::vector<int>& preferred) const {
  int tries = 500;
  const std::optional<Box> found = search(box, preferred, tries);
  if (!found) return std::nullopt;
  std::vector<int> steps;
  for (const Range<int>& range : *found) steps.push_back(range.least);
  return steps;
}

}  // namespace camsim::fit
