#include "sim/wave/rules/gauge.hpp"

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {

void Gauge::observe(double value, const Place& place) {
  lowest = std::min(lowest, value);
  highest = std::max(highest, value);
  if (value >= minimum - slack && value <= maximum + slack) return;
  if (violations++ == 0) first_violation = place;
}

std::string Gauge::limit() const {
  return (std::isinf(maximum) ? "at least " + amount(minimum, digits())
                              : range_of(minimum, maximum)) +
         remark;
}

std::string Gauge::measured() const {
  const auto lacking = [](const std::vector<std::string>& pins, std::string_view why) {
    return fmt::format("{} {} {}", join(pins, ", "), pins.size() == 1 ? "is" : "are", why);
  };
  if (!absent.empty()) return lacking(absent, "absent");
  if (!left_out.empty()) return lacking(left_out, "left out");
  if (!undriven.empty()) return lacking(undriven, "never 0 or 1");
  return judged() ? range_of(lowest, highest) : "the file has none to measure";
}

int Gauge::digits() const {
  int digits = 5;
  const auto look_equal = [&](double value, double bound) {
    return amount(value, digits) == amount(bound, digits);
  };
  while (broken() && digits < 15 &&
         ((lowest < minimum && look_equal(lowest, minimum)) ||
          (highest > maximum && look_equal(highest, maximum)))) {
    ++digits;
  }
  return digits;
}

std::string Gauge::amount(double value, int digits) const {
  return unit.empty() ? with_digits(from_seconds(value), digits)
                      : fmt::format("{:.{}g} {}", value, digits, unit);
}

std::string Gauge::range_of(double low, double high) const {
  std::string upper = amount(high, digits());
  if (amount(low, digits()) == upper) return upper;
  return (unit.empty() ? amount(low, digits()) : fmt::format("{:.{}g}", low, digits())) + " to " +
         upper;
}

}  // namespace camsim::wave
