#include "sim/fit/edge_groups.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace camsim::fit {
namespace {

/// Keeps only what can bound the group's place, which makes each later look at it quick.
void keep_outermost(EdgeGroup& group, std::vector<EdgeGroup::Point>& points) {
  constexpr std::ptrdiff_t parts = 16;
  const auto kept = static_cast<std::ptrdiff_t>(group.doubtful) + 1;
  std::ranges::sort(points, {}, &EdgeGroup::Point::time);
  for (std::ptrdiff_t part = 0; part < parts; ++part) {
    const auto first = points.begin() + std::ssize(points) * part / parts;
    const auto end = points.begin() + std::ssize(points) * (part + 1) / parts;
    std::ranges::sort(first, end, {}, &EdgeGroup::Point::lag);
    for (auto point = first; point != end; ++point) {
      if (point - first < kept || end - point <= kept) group.outermost.push_back(*point);
    }
  }
}

void settle_group(EdgeGroup& group, std::vector<EdgeGroup::Point>& points,
                  const Evidence& evidence) {
  std::vector<double> lags;
  lags.reserve(points.size());
  for (const EdgeGroup::Point& point : points) lags.push_back(point.lag);
  const double middle = median_of(lags);
  std::erase_if(points, [&](const EdgeGroup::Point& point) {
    return std::abs(point.lag - middle) > 2.5 * evidence.band;
  });
  const std::size_t free = evidence.free_edges(group.train);
  group.doubtful = evidence.spoilt_among(points.size(), group.train) + free;
  group.is_sound &=
      points.size() > 2 * group.doubtful && 4 * (points.size() + free) > 3 * lags.size();
  group.doubtful = std::min(group.doubtful, (points.size() - 1) / 2);
  keep_outermost(group, points);
  const Range<double> ends = group.lags(0);
  group.likeliest_lag = (ends.least + ends.most) / 2;
}

double excess_of(const EdgeGroup& group, double drift, double band) {
  const Range<double> ends = group.lags(drift);
  return ends.most - ends.least - 2 * band;
}

}  // namespace

Range<double> EdgeGroup::lags(double drift) const {
  std::vector<double> all;
  all.reserve(outermost.size());
  for (const Point& point : outermost) all.push_back(point.lag + drift * point.time);
  std::ranges::sort(all);
  return {all[doubtful], all[all.size() - 1 - doubtful]};
}

std::vector<EdgeGroup> group_edges(const Evidence& evidence, const Overlay& overlay,
                                   const std::vector<Effect>& effects) {
  std::vector<EdgeGroup> groups;
  std::vector<std::vector<EdgeGroup::Point>> points;
  for (const std::size_t train : evidence.trains()) {
    const bool bends =
        std::ranges::any_of(effects, [&](const Effect& one) { return one[train].bends; });
    const std::size_t first = groups.size();
    const auto group_of = [&](std::size_t edge) {
      std::vector<double> slopes;
      slopes.reserve(effects.size());
      for (const Effect& effect : effects) slopes.push_back(effect[train].slope(edge));
      const auto is_same = [](double a, double b) { return std::abs(a - b) <= same_time; };
      for (std::size_t n = first; n < groups.size(); ++n) {
        if (std::ranges::equal(groups[n].slopes, slopes, is_same)) return n;
      }
      groups.push_back({.train = train, .slopes = slopes, .is_sound = !bends});
      points.emplace_back();
      return groups.size() - 1;
    };
    std::map<std::size_t, std::size_t> known;
    for (const Match& match : overlay.trains[train].matches) {
      const auto [entry, is_new] = known.try_emplace(match.edge);
      if (is_new) entry->second = group_of(match.edge);
      points[entry->second].push_back({match.time - evidence.capture.length / 2, match.lag});
    }
  }
  for (std::size_t n = 0; n < groups.size(); ++n) settle_group(groups[n], points[n], evidence);
  return groups;
}

Range<double> possible_drift(std::vector<EdgeGroup>& groups, double band, double limit) {
  const auto misfit = [&](double drift) {
    double sum = 0;
    for (const EdgeGroup& group : groups) {
      const double excess = group.is_sound ? excess_of(group, drift, band) : 0;
      sum += std::max(excess, 1e-3 * excess);
    }
    return sum;
  };
  Range<double> best{-limit, limit};
  for (int round = 0; round < 24; ++round) {
    const double third = (best.most - best.least) / 3;
    misfit(best.least + third) < misfit(best.most - third) ? best.most -= third
                                                           : best.least += third;
  }
  const double inside = (best.least + best.most) / 2;
  for (EdgeGroup& group : groups) group.is_sound &= excess_of(group, inside, band) <= 0;

  const auto end_towards = [&](double outside) {
    double possible = inside;
    for (int round = 0; round < 12; ++round) {
      const double drift = (possible + outside) / 2;
      const bool fits = std::ranges::all_of(groups, [&](const EdgeGroup& group) {
        return !group.is_sound || excess_of(group, drift, band) <= 0;
      });
      (fits ? possible : outside) = drift;
    }
    return outside;
  };
  return {end_towards(-limit), end_towards(limit)};
}

}  // namespace camsim::fit
