#include "sim/traffic/captures/wires/baud_search.hpp"

#include <algorithm>
#include <numeric>

#include "sim/base/duration.hpp"
#include "sim/traffic/captures/serial_format.hpp"

namespace camsim::traffic {
namespace {

/// What it costs to change to a rate, on the scale of `UartFit`.
constexpr double known_rate_cost = 4;
constexpr double usual_rate_cost = 8;
constexpr double odd_rate_cost = 14;
constexpr double other_side_bonus = 1;

struct RateCandidate {
  LineRate rate;
  double change_cost;
};

std::vector<double> sorted_widths(const UartEdges& line, std::size_t first, std::size_t last) {
  std::vector<double> widths;
  for (std::size_t n = first + 1; n < std::min(last, line.times.size()); ++n)
    widths.push_back(picoseconds(line.times[n] - line.times[n - 1]));
  std::ranges::sort(widths);
  return widths;
}

/// The mean widths of the narrow kinds of pulse. Some may be glitches, and some several bits.
std::vector<double> narrow_pulses(const std::vector<double>& widths, double period) {
  std::vector<double> means;
  for (const std::size_t percent : {0, 10, 25, 50}) {
    const double width = widths[widths.size() * percent / 100];
    const auto from = std::ranges::lower_bound(widths, width * 0.75);
    const auto to = std::ranges::upper_bound(widths, std::max(width * 1.55, width + period * 1.1));
    const double mean = std::accumulate(from, to, 0.0) / static_cast<double>(to - from);
    if (means.empty() || mean > means.back() * 1.02) means.push_back(mean);
  }
  return means;
}

std::vector<RateCandidate> rate_candidates(const BaudSearch& search, std::size_t first,
                                           std::size_t last) {
  std::vector<RateCandidate> candidates;
  const Sampling& sampling = search.line.sampling;
  const double period = picoseconds(sampling.period);
  const double fastest = std::max(1e12 / highest_baud, period * (sampling.is_exact ? 1 : 1.8));
  for (const LineRate& rate : search.known) {
    if (rate.bit >= fastest) candidates.push_back({rate, known_rate_cost});
  }
  const std::vector<double> widths = sorted_widths(search.line, first, last);
  if (widths.size() < 3) return candidates;

  const double least = std::max(fastest, widths[widths.size() / 10] / 10);
  const double most = std::min(1e12 / lowest_baud, widths[widths.size() * 9 / 10] * 1.6);
  const auto offer = [&](double bit) {
    if (bit < least || bit > most) return;
    // A few coarse samples cannot tell a usual rate from one near it.
    const double tolerance = 0.02 + (sampling.is_exact ? 0 : 0.1 * std::pow(period / bit, 2));
    RateCandidate candidate{{nominal_baud(1e12 / bit, tolerance), bit}, odd_rate_cost};
    if (std::ranges::count(usual_bauds, candidate.rate.baud) > 0)
      candidate.change_cost = usual_rate_cost;
    for (const LineRate& rate : search.known) {
      if (std::abs(1e12 / bit / rate.baud - 1) > tolerance) continue;
      candidate = {{rate.baud, bit}, usual_rate_cost};
    }
    if (period / bit > 0.3 && candidate.change_cost < odd_rate_cost)
      candidate.rate = LineRate::of(candidate.rate.baud);
    candidates.push_back(candidate);
  };
  for (const int baud : usual_bauds) offer(1e12 / baud);
  for (const double pulse : narrow_pulses(widths, period)) {
    for (const double bits : {1.0, 2.0, 3.0, 0.93, 1.07}) {
      double bit = pulse / bits;
      if (bit < least * 0.8 || bit > most) continue;
      for (int round = 0; round < 3; ++round)
        bit *= fit_frames(search.line, first, last, bit).stretch;
      offer(bit);
    }
  }
  return candidates;
}

}  // namespace

LineRate BaudSearch::best(std::size_t first, std::size_t last, std::size_t ahead) const {
  UartFit kept = fit_frames(line, first, last, present.bit);
  const double kept_ahead = fit_frames(line, kept.next, ahead, present.bit).cost;
  // A capture may be shorter than one byte at the rate that it never had.
  const bool is_too_slow = is_first_burst && kept.is_cut && kept.frames == 0;
  if (is_too_slow) kept.cost += odd_rate_cost;
  const double kept_cost = kept.cost - (other_side == present.baud ? other_side_bonus : 0);

  const bool is_spike = kept.frames == 0 && first + 1 < line.times.size() &&
                        line.sampling.is_one_sample(line.times[first + 1] - line.times[first]);

  LineRate best = present;
  double best_cost = 1e30;
  // What follows may be at either rate, for the price of one more change.
  double cost_of_keeping = kept_cost + kept_ahead;
  for (const auto& [rate, full_cost] : rate_candidates(*this, first, last)) {
    const double change_cost = is_first_burst ? full_cost / 2 : full_cost;
    const double most_cost = std::min(kept.cost + other_side_bonus, best_cost);
    const UartFit fit = fit_frames(line, first, last, rate.bit, most_cost);
    if (fit.cost > most_cost || fit.frames == 0 || (is_too_slow && fit.damaged > 0)) continue;
    if (fit.rich_frames == 0 && (full_cost > known_rate_cost || is_spike)) continue;
    const double later = fit_frames(line, fit.next, ahead, rate.bit).cost;
    const double cost = fit.cost + change_cost - (other_side == rate.baud ? other_side_bonus : 0) +
                        std::min(later, kept_ahead + known_rate_cost);
    cost_of_keeping = std::min(cost_of_keeping, kept_cost + change_cost + later);
    if (cost >= best_cost) continue;
    best = rate;
    best_cost = cost;
  }
  return best_cost < cost_of_keeping ? best : present;
}

}  // namespace camsim::traffic
