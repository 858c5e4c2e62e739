#include "sim/wave/readers/read_options.hpp"

#include <algorithm>
#include <cmath>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

double parse_volts(std::string_view text) {
  const auto [number, unit] = number_and_unit(text);
  if (number.empty()) fail("{} is not a voltage; write 1.5V, or 0.8V:2V", quote(text));
  return parse_number(number) / (unit.empty() || choose("unit", unit, {"V", "mV"}) == 0 ? 1 : 1000);
}

}  // namespace

std::pair<std::string_view, std::string_view> number_and_unit(std::string_view text) {
  const std::size_t unit = text.find_last_of("0123456789.") + 1;
  return {trim(text.substr(0, unit)), trim(text.substr(unit))};
}

Threshold Threshold::parse(std::string_view text) {
  const std::size_t colon = text.find(':');
  const double first = parse_volts(text.substr(0, colon));
  if (colon != std::string_view::npos) {
    const double second = parse_volts(text.substr(colon + 1));
    return {std::min(first, second), std::max(first, second)};
  }
  const double margin = first == 0 ? 0.01 : std::abs(first) / 10;
  return {first - margin, first + margin};
}

double parse_rate(std::string_view text) {
  const auto [number, unit] = number_and_unit(text);
  if (number.empty()) fail("{} is not a sample rate; write 100MHz", quote(text));
  const std::size_t prefix = unit.empty()
                                 ? 0
                                 : choose("unit", unit,
                                          {"Hz", "kHz", "MHz", "GHz", "S/s", "kS/s", "MS/s", "GS/s",
                                           "Sa/s", "kSa/s", "MSa/s", "GSa/s"});
  const double rate = parse_number(number, 1e-3, 1e12) * std::pow(1000.0, prefix % 4);
  if (rate > 1e12) fail("the sample rate is above 1000 GHz");
  return rate;
}

std::optional<double> stated_rate_in(std::string_view text) {
  if (text.find_first_of("123456789") == std::string_view::npos) return std::nullopt;
  return parse_rate(text);
}

std::string format_rate(double hertz) {
  constexpr const char* units[] = {"Hz", "kHz", "MHz", "GHz"};
  std::size_t unit = 0;
  for (; unit + 1 < std::size(units) && hertz >= 999.9999995; ++unit) hertz /= 1000;
  return fmt::format("{:.9g} {}", hertz, units[unit]);
}

}  // namespace camsim::wave
