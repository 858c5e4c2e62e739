#include "sim/wave/readers/tick_scale.hpp"

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {

TickScale TickScale::parse(std::string_view text) {
  const std::size_t unit = text.find_last_of("0123456789") + 1;
  std::int64_t femtoseconds = parse_integer(text.substr(0, unit), 1, 1000);
  for (auto n = choose("unit", text.substr(unit), {"fs", "ps", "ns", "us", "ms", "s"}); n > 0;
       --n) {
    femtoseconds *= 1000;
  }
  return TickScale(femtoseconds);
}

}  // namespace camsim::wave
