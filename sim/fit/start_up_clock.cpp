#include "sim/fit/start_up_clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace camsim::fit {
namespace {

struct Burst {
  std::size_t cycles = 0;
  double length = 0;

  double period() const { return cycles == 0 ? 0 : length / static_cast<double>(cycles); }
};

/// The longest run of even cycles before the first long rest.
Burst first_burst(const std::vector<double>& rises) {
  constexpr std::size_t cycles_to_judge = 32;
  if (rises.size() <= cycles_to_judge) return {};
  std::vector<double> cycles;
  for (std::size_t n = 0; n < cycles_to_judge; ++n) cycles.push_back(rises[n + 1] - rises[n]);
  const double usual = median_of(cycles);
  Burst longest;
  for (std::size_t first = 0, n = 1; n < rises.size() && rises[n] - rises[n - 1] < 20 * usual;
       ++n) {
    if (std::abs(rises[n] - rises[n - 1] - usual) > usual / 4) first = n;
    if (n - first > longest.cycles) longest = {n - first, rises[n] - rises[first]};
  }
  return longest;
}

}  // namespace

bool fit_start_up_clock(const Evidence& evidence, std::size_t pin, const Numbers& candidates,
                        Range<double> scale, Findings& findings) {
  const auto burst_with = [&](const Changes& changes) {
    return first_burst(evidence.model.rises_at_start(changes, pin));
  };
  const std::vector<double> rises = evidence.model.rises_at_start({}, pin);
  const Burst usual = first_burst(rises);
  if (2 * usual.cycles <= rises.size()) return false;  // It is no clock.
  const Burst seen = first_burst(evidence.capture.trains[train_of(pin, true)]);
  if (4 * seen.cycles < usual.cycles) return false;  // It may as well be a host's transfer.
  const Numbers setters =
      Experiments::those_that_show(candidates, {}, [&](const Changes& changes, bool) {
        return std::abs(burst_with(changes).length - usual.length) > same_time;
      });
  if (setters.size() != 1) return false;
  const Constant& number = *setters.front();

  const double error =
      2 *
      (evidence.band +
       (evidence.capture.channels[pin].glitches > 0 ? evidence.capture.longest_glitch : 0)) /
      static_cast<double>(seen.cycles);
  const Range<double> periods{(seen.period() - error) * scale.least,
                              (seen.period() + error) * scale.most};
  const auto period_at = [&](int value) { return burst_with({{number.name, value}}).period(); };
  const int step = Experiments::step_from(number.value, number);
  const bool slows = (period_at(number.value + step) - usual.period()) * step > 0;
  // The least value that is past `period`, in the direction in which the values go.
  const auto first_past = [&](double period) {
    Range<long long> range{number.minimum, number.maximum + 1LL};
    while (range.least < range.most) {
      const auto middle = static_cast<int>(range.least + (range.most - range.least) / 2);
      (period_at(middle) > period) == slows ? range.most = middle : range.least = middle + 1LL;
    }
    return range.least;
  };
  const long long least = first_past(slows ? periods.least : periods.most);
  const long long most = first_past(slows ? periods.most : periods.least) - 1;
  const std::string& name = evidence.model.pins()[pin].name;
  if (least > most) {
    findings.unexplained.push_back(fmt::format("{} starts with a period of {}, which no {} gives",
                                               name, to_string(from_seconds(seen.period())),
                                               number.name));
    return true;
  }
  const bool stands = number.value >= least && number.value <= most;
  findings.numbers.push_back({number.name, number.origin, number.description, number.value,
                              stands ? number.value : static_cast<int>((least + most) / 2),
                              static_cast<int>(least), static_cast<int>(most), name});
  return true;
}

}  // namespace camsim::fit
