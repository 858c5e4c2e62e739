#include "sim/wave/chart/lettering.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// In ems, as DejaVu Sans has it or a little more. The first byte of a character stands for it all.
double letter_width(char letter) {
  const auto is_among = [&](std::string_view some) { return some.find(letter) != some.npos; };
  const auto byte = static_cast<unsigned char>(letter);
  if (byte >= 0x80) return byte < 0xC0 ? 0 : byte == 0xC2 ? 0.7 : 1.1;
  if (is_among(" ijlIJ.,:;'|/\\")) return 0.34;
  if (is_among("frt!()[]-")) return 0.42;
  if (is_among("mwMW@%")) return 1;
  if (is_among("#&+<=>^~DGHNOQU")) return 0.84;
  return letter >= 'A' && letter <= 'Z' ? 0.7 : 0.64;
}

Tick power_of_ten(int exponent) {
  Tick power = 1;
  for (; exponent > 0; --exponent) power *= 10;
  return power;
}

}  // namespace

double text_width(std::string_view text, double font_size) {
  double ems = 0;
  for (const char letter : text) ems += letter_width(letter);
  return ems * font_size;
}

std::vector<std::string> wrap_text(std::string_view text, double font_size, double width) {
  std::vector<std::string> lines;
  for (const std::string& paragraph : split(printable(text), "\n")) {
    for (std::string_view rest = paragraph; !rest.empty();) {
      std::size_t end = 0;
      for (double used = 0; end < rest.size(); ++end) {
        const double next = letter_width(rest[end]) * font_size;
        if (used > 0 && next > 0 && used + next > width) break;
        used += next;
      }
      for (const char separator : {' ', '.', '_'}) {
        const std::size_t at = rest.rfind(separator, end - 1);
        if (end == rest.size() || at == rest.npos || at < end / 2) continue;
        end = at + 1;
        break;
      }
      lines.emplace_back(trim(rest.substr(0, end)));
      rest.remove_prefix(end);
    }
  }
  return lines;
}

std::string with_micro_sign(std::string times) {
  for (auto at = times.find(" us"); at != times.npos; at = times.find(" us", at + 1)) {
    if (at + 3 == times.size() || times[at + 3] == ' ' || times[at + 3] == ')')
      times.replace(at + 1, 1, "µ");
  }
  return times;
}

Tick round_step(double least) {
  for (Tick decade = 1;; decade *= 10) {
    for (const Tick step : {decade, 2 * decade, 5 * decade}) {
      if (static_cast<double>(step) >= least) return step;
    }
  }
}

AxisFormat::AxisFormat(Time from, Time to, Time precision) {
  const Tick largest = std::max(std::chrono::abs(from), std::chrono::abs(to)).count();
  while (unit_exponent_ < 12 && largest >= 2 * power_of_ten(unit_exponent_ + 3))
    unit_exponent_ += 3;
  while (decimals_ < unit_exponent_ && power_of_ten(unit_exponent_ - decimals_) > precision.count())
    ++decimals_;
}

std::string AxisFormat::number(Time time) const {
  // In integers, because a double lacks the digits for picoseconds after some hours.
  const Tick last_place = power_of_ten(unit_exponent_ - decimals_);
  const Tick count = (std::chrono::abs(time).count() + last_place / 2) / last_place;
  std::string digits = fmt::format("{:0{}}", count, decimals_ + 1);
  if (decimals_ > 0) digits.insert(digits.size() - decimals_, ".");
  return (time < Time::zero() && count > 0 ? "-" : "") + digits;
}

std::string_view AxisFormat::unit() const {
  constexpr std::string_view names[] = {"ps", "ns", "µs", "ms", "s"};
  return names[unit_exponent_ / 3];
}

}  // namespace camsim::wave
