#include "sim/fit/pattern.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::fit {

Train::Nearest Train::nearest(double time) const {
  const double phase = time - period * std::floor(time / period);
  const auto next =
      static_cast<std::size_t>(std::ranges::lower_bound(phases, phase) - phases.begin());
  const Nearest later = next < phases.size() ? Nearest{next, phase - phases[next]}
                                             : Nearest{0, phase - phases[0] - period};
  const Nearest earlier = next > 0 ? Nearest{next - 1, phase - phases[next - 1]}
                                   : Nearest{phases.size() - 1, phase - phases.back() + period};
  return earlier.lag < -later.lag ? earlier : later;
}

bool Train::has_edge_near(double time, double reach) const {
  return !phases.empty() && std::abs(nearest(time).lag) <= reach;
}

bool Train::is_landmark(std::size_t edge, double line) const {
  return !has_edge_near(phases[edge] - line, same_time) ||
         !has_edge_near(phases[edge] + line, same_time);
}

bool Pattern::is_high_at(std::size_t pin, double time) const {
  bool high = starts_high[pin];
  for (const bool rising : {false, true}) {
    const Train& train = trains[train_of(pin, rising)];
    if (train.phases.empty()) continue;
    const double phase = time - train.period * std::floor(time / train.period);
    high ^= (std::ranges::upper_bound(train.phases, phase) - train.phases.begin()) % 2 == 1;
  }
  return high;
}

bool Pattern::has_same_pin(const Pattern& other, std::size_t pin) const {
  return starts_high[pin] == other.starts_high[pin] &&
         are_alike(trains[train_of(pin, false)], other.trains[train_of(pin, false)]) &&
         are_alike(trains[train_of(pin, true)], other.trains[train_of(pin, true)]);
}

bool are_alike(const Train& a, const Train& b) {
  return std::ranges::equal(a.phases, b.phases,
                            [](double x, double y) { return std::abs(x - y) <= same_time; });
}

Motion Motion::between(const Train& before, const Train& after, int step, double reach) {
  if (are_alike(before, after)) return {};
  if (before.phases.size() != after.phases.size()) return {.reshapes = true};
  Train fresh{after.period};
  for (const double phase : after.phases) {
    if (!before.has_edge_near(phase, same_time)) fresh.phases.push_back(phase);
  }
  Motion motion{std::vector<double>(before.phases.size())};
  for (std::size_t edge = 0; edge < before.phases.size(); ++edge) {
    const double phase = before.phases[edge];
    if (after.has_edge_near(phase, same_time)) continue;
    if (!fresh.has_edge_near(phase, reach)) return {.reshapes = true};
    motion.slopes[edge] = -fresh.nearest(phase).lag / step;
  }
  return motion;
}

void Motion::confirm(const Motion& other) {
  if (reshapes || other.reshapes) {
    if (slopes.empty()) slopes = other.slopes;
    reshapes = true;
    return;
  }
  for (std::size_t edge = 0; edge < std::max(slopes.size(), other.slopes.size()); ++edge)
    bends |= std::abs(slope(edge) - other.slope(edge)) > same_time;
  reshapes = bends;
}

double Motion::largest_slope() const {
  double largest = 0;
  for (const double one : slopes) largest = std::max(largest, std::abs(one));
  return largest;
}

}  // namespace camsim::fit
