#include "models/common/time.hpp"

#include <fmt/format.h>

namespace camsim {

std::string to_string(Time time) {
  const Time size = std::chrono::abs(time);
  const double seconds = to_seconds(time);
  if (size == Time::zero()) return "0 s";
  if (size < 1ns) return fmt::format("{} ps", time.count());
  if (size < 1us) return fmt::format("{:.5g} ns", seconds * 1e9);
  if (size < 1ms) return fmt::format("{:.5g} us", seconds * 1e6);
  if (size < 1s) return fmt::format("{:.5g} ms", seconds * 1e3);
  return fmt::format("{:.5g} s", seconds);
}

}  // namespace camsim
