#include "sim/wave/readers/tick_scale.hpp"

#include <cmath>
#include <numeric>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {

Time time_in_file(double seconds) {
  if (!(std::abs(seconds) <= to_seconds(longest_file))) fail("the time is more than 53 days");
  return from_seconds(seconds);
}

void TickScale::refuse(std::string_view ticks) const {
  if (divisor_ < 4) fail("{} is more than 53 days; is the file's timescale right?", quote(ticks));
  fail("{} is more than the {} ticks that can be counted at this timescale", quote(ticks),
       last_tick_);
}

TickScale TickScale::parse(std::string_view text) {
  const std::size_t start = text.find_last_of("0123456789.") + 1;
  const auto unit = static_cast<int>(std::min<std::size_t>(
      choose("unit", text.substr(start), {"zs", "as", "fs", "ps", "ns", "us", "ms", "s", "sec"}),
      7));
  const double count =
      start == 0 ? 1 : parse_number(text.substr(0, start), 0, unit < 7 ? 1e6 : 1e3);
  // Some versions of Verilator write 0 for 1.
  auto factor = static_cast<std::uint64_t>(count == 0 ? 1000 : std::ceil(count * 1000 - 1e-6));
  factor = std::max<std::uint64_t>(factor, 1);
  std::uint64_t divisor = 1;
  for (int n = unit; n > 4; --n) factor *= 1000;
  for (int n = unit; n < 4; ++n) divisor *= 1000;
  const std::uint64_t common = std::gcd(factor, divisor);
  return TickScale(factor / common, divisor / common);
}

}  // namespace camsim::wave
