#include "sim/wave/rules/limits.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {

std::string Limits::unit_for_programs() const {
  return quantity == Quantity::time ? "s" : quantity == Quantity::share ? "%" : unit;
}

std::string Limits::amount(double value, int digits) const {
  if (quantity == Quantity::time) return with_digits(Time(std::llround(value)), digits);
  if (quantity == Quantity::share) return fmt::format("{:.{}g} %", value, digits);
  std::string words = unit + " ";
  if (const std::size_t plural = words.find("s "); value == 1 && plural != words.npos)
    words.erase(plural, 1);
  return fmt::format("{:.15g} {}", value, trim(words));
}

std::string Limits::range(double low, double high, int digits) const {
  std::string upper = amount(high, digits);
  const std::string lower = amount(low, digits);
  if (lower == upper) return upper;
  return (quantity == Quantity::time ? lower : lower.substr(0, lower.find(' '))) + " to " + upper;
}

std::string Limits::text(int digits) const {
  const std::string bounds = !has_maximum()        ? "at least " + amount(minimum, digits)
                             : std::isinf(minimum) ? "at most " + amount(maximum, digits)
                                                   : range(minimum, maximum, digits);
  return note.empty() ? bounds : bounds + " " + note;
}

int Limits::digits_for(double lowest, double highest) const {
  int digits = 5;
  const auto look_equal = [&](double value, double bound) {
    return amount(value, digits) == amount(bound, digits);
  };
  while (digits < 15 && ((lowest < minimum && look_equal(lowest, minimum)) ||
                         (highest > maximum && look_equal(highest, maximum)))) {
    ++digits;
  }
  return digits;
}

}  // namespace camsim::wave
