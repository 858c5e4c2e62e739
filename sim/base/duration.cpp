#include "sim/base/duration.hpp"

#include <cmath>
#include <map>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {

const std::vector<std::string> unit_names{"ps",    "ns",     "us",    "ms",     "s",     "min",
                                          "hours", "clocks", "lines", "fields", "frames"};

std::string usual_spelling(std::string_view unit) {
  static const std::map<std::string, std::string> others{
      {"µs", "us"},        {"μs", "us"},      {"sec", "s"},        {"second", "s"},
      {"seconds", "s"},    {"minute", "min"}, {"minutes", "min"},  {"hour", "hours"},
      {"clock", "clocks"}, {"line", "lines"}, {"field", "fields"}, {"frame", "frames"}};
  const auto other = others.find(lower_case(unit));
  return other == others.end() ? std::string(unit) : other->second;
}

/// Where the number ends and the unit begins.
std::size_t unit_start(std::string_view text) {
  const auto blank = text.find_last_of(" \t");
  if (blank != std::string_view::npos && text.find_first_of("0123456789", blank) == text.npos) {
    return blank + 1;
  }
  return text.find_last_of("0123456789.") + 1;
}

}  // namespace

Duration::Duration(std::string_view text) {
  text = trim(text);
  const std::size_t start = unit_start(text);
  if (start == 0) fail("{} is not a time; write one as 50 ms or 2 fields", quote(text));
  amount_ = parse_number(text.substr(0, start));
  if (amount_ < 0) fail("{} is negative", quote(text));
  if (start < text.size()) {
    unit_ = static_cast<Unit>(choose("unit", usual_spelling(text.substr(start)), unit_names));
  } else if (amount_ != 0) {
    fail("{} needs a unit: ns, us, ms, s, clocks, lines, fields or frames", quote(text));
  }
}

Time Duration::on(const Raster& raster) const {
  if (!needs_raster()) return absolute();
  const Frequency rates[] = {raster.clock, raster.line_rate(), raster.field_rate(),
                             raster.frame_rate()};
  return at_rate(rates[static_cast<int>(unit_) - static_cast<int>(Unit::clocks)]);
}

Time Duration::absolute() const {
  if (needs_raster()) fail("give this time in ns, us, ms or s");
  constexpr Frequency rates[] = {{std::pico::den}, {std::nano::den}, {std::micro::den}, {1000}, {1},
                                 {1, 60},          {1, 3600}};
  return at_rate(rates[static_cast<int>(unit_)]);
}

Time Duration::at_rate(Frequency rate) const {
  if (amount_ / rate.hertz() > to_seconds(longest)) fail("times are limited to 30 days");
  const double whole = std::floor(amount_);
  return Clock(rate).time_of(static_cast<Tick>(whole)) +
         from_seconds((amount_ - whole) / rate.hertz());
}

std::string with_digits(Time time, int digits) {
  const std::pair<Time, const char*> units[] = {{1s, "s"}, {1ms, "ms"}, {1us, "us"}, {1ns, "ns"}};
  for (const auto& [unit, name] : units) {
    if (std::chrono::abs(time) < unit) continue;
    const double count = static_cast<double>(time.count()) / static_cast<double>(unit.count());
    return fmt::format("{:.{}g} {}", count, digits, name);
  }
  return to_string(time);
}

double parse_quantity(std::string_view text, const Raster& raster) {
  try {
    return parse_number(text);
  } catch (const InputError&) {
    if (unit_start(trim(text)) == 0) throw;
  }
  return to_seconds(Duration(text).on(raster));
}

}  // namespace camsim
