// What either version of Linux's GPIO interface can ask of a line, in the flags of version 2.
#pragma once

#include <linux/gpio.h>

#include <cstdint>
#include <vector>

namespace camsim {

struct GpioSetup {
  static constexpr std::uint64_t edges =
      GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING;
  static constexpr std::uint64_t directions = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OUTPUT;

  std::uint64_t flags = 0;
  bool value = false;
  std::uint32_t debounce_microseconds = 0;

  bool has(std::uint64_t any) const { return (flags & any) != 0; }
  bool needs_watch() const { return has(edges) || debounce_microseconds > 0; }
};

/// These read a program's request, and throw a CallFailure for what Linux refuses.
std::vector<GpioSetup> gpio_setups(__u32 flags, const __u8* values, std::size_t count);
std::vector<GpioSetup> gpio_setups(const gpio_v2_line_config& config, std::size_t count);
GpioSetup gpio_setup(const gpioevent_request& request);
void require_zeros(const __u32* padding, std::size_t count);

gpioline_info to_version_1(const gpio_v2_line_info& info);

}  // namespace camsim
