#include "sim/wave/judge/gauge.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

std::string amount(double value, const std::string& unit) {
  return unit.empty() ? to_string(from_seconds(value)) : fmt::format("{:.5g} {}", value, unit);
}

std::string range_of(double low, double high, const std::string& unit) {
  if (amount(low, unit) == amount(high, unit)) return amount(low, unit);
  return (unit.empty() ? amount(low, unit) : fmt::format("{:.5g}", low)) + " to " +
         amount(high, unit);
}

}  // namespace

void Gauge::observe(double value, const Place& place) {
  lowest = std::min(lowest, value);
  highest = std::max(highest, value);
  if (value >= minimum - slack && value <= maximum + slack) return;
  if (violations++ == 0) first_violation = place;
}

std::string Gauge::limit() const {
  return std::isinf(maximum) ? "at least " + amount(minimum, unit)
                             : range_of(minimum, maximum, unit);
}

std::string Gauge::measured() const {
  if (!absent.empty())
    return fmt::format("{} {} absent", join(absent, ", "), absent.size() == 1 ? "is" : "are");
  return judged() ? range_of(lowest, highest, unit) : "the file has none to measure";
}

}  // namespace camsim::wave
