#include "sim/host/nodes/gpio_setup.hpp"

#include <algorithm>
#include <bit>
#include <span>

#include "sim/host/exec/trapped_call.hpp"

namespace camsim {
namespace {

struct GpioFlag {
  __u32 requested, reported;  // In version 1.
  std::uint64_t flag;
};

constexpr GpioFlag gpio_flags[] = {
    {0, GPIOLINE_FLAG_KERNEL, GPIO_V2_LINE_FLAG_USED},
    {GPIOHANDLE_REQUEST_INPUT, 0, GPIO_V2_LINE_FLAG_INPUT},
    {GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT, GPIO_V2_LINE_FLAG_OUTPUT},
    {GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW, GPIO_V2_LINE_FLAG_ACTIVE_LOW},
    {GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN, GPIO_V2_LINE_FLAG_OPEN_DRAIN},
    {GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE, GPIO_V2_LINE_FLAG_OPEN_SOURCE},
    {GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP, GPIO_V2_LINE_FLAG_BIAS_PULL_UP},
    {GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN,
     GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN},
    {GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE, GPIO_V2_LINE_FLAG_BIAS_DISABLED}};

std::uint64_t from_version_1(__u32 requested) {
  std::uint64_t flags = 0;
  for (const GpioFlag& one : gpio_flags) {
    if ((requested & one.requested) != 0) flags |= one.flag;
    requested &= ~one.requested;
  }
  if (requested != 0) throw CallFailure{EINVAL};
  return flags;
}

GpioSetup checked(GpioSetup setup) {
  constexpr std::uint64_t drives = GPIO_V2_LINE_FLAG_OPEN_DRAIN | GPIO_V2_LINE_FLAG_OPEN_SOURCE;
  constexpr std::uint64_t biases = GPIO_V2_LINE_FLAG_BIAS_PULL_UP |
                                   GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN |
                                   GPIO_V2_LINE_FLAG_BIAS_DISABLED;
  constexpr std::uint64_t hardware_clock = GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME << 1;
  constexpr std::uint64_t known = GpioSetup::directions | GpioSetup::edges | drives | biases |
                                  GPIO_V2_LINE_FLAG_ACTIVE_LOW |
                                  GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME | hardware_clock;
  if (setup.has(~known)) throw CallFailure{EINVAL};
  if (setup.has(hardware_clock)) throw CallFailure{EOPNOTSUPP};
  const auto several = [&](std::uint64_t of) { return std::popcount(setup.flags & of) > 1; };
  if (several(GpioSetup::directions) || several(drives) || several(biases) ||
      (setup.needs_watch() && !setup.has(GPIO_V2_LINE_FLAG_INPUT)) ||
      (setup.has(drives) && !setup.has(GPIO_V2_LINE_FLAG_OUTPUT)) ||
      (setup.has(biases) && !setup.has(GpioSetup::directions))) {
    throw CallFailure{EINVAL};
  }
  return setup;
}

}  // namespace

void require_zeros(const __u32* padding, std::size_t count) {
  if (std::any_of(padding, padding + count, [](__u32 word) { return word != 0; }))
    throw CallFailure{EINVAL};
}

std::vector<GpioSetup> gpio_setups(__u32 flags, const __u8* values, std::size_t count) {
  std::vector<GpioSetup> setups;
  for (const __u8 value : std::span(values, count))
    setups.push_back(checked({from_version_1(flags), value != 0}));
  return setups;
}

std::vector<GpioSetup> gpio_setups(const gpio_v2_line_config& config, std::size_t count) {
  if (config.num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX) throw CallFailure{EINVAL};
  require_zeros(config.padding, std::size(config.padding));
  std::vector<GpioSetup> setups;
  for (std::size_t n = 0; n < count; ++n) {
    GpioSetup setup{config.flags};
    bool debounced = false;
    // Backwards, because the first attribute that names a line counts.
    for (std::size_t index = config.num_attrs; index-- > 0;) {
      const auto& [attribute, mask] = config.attrs[index];
      if ((mask >> n & 1) == 0) continue;
      if (attribute.id == GPIO_V2_LINE_ATTR_ID_FLAGS) setup.flags = attribute.flags;
      if (attribute.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
        setup.value = (attribute.values >> n & 1) != 0;
      if (attribute.id == GPIO_V2_LINE_ATTR_ID_DEBOUNCE)
        debounced = true, setup.debounce_microseconds = attribute.debounce_period_us;
    }
    setups.push_back(checked(setup));
    if (debounced && !setup.has(GPIO_V2_LINE_FLAG_INPUT)) throw CallFailure{EINVAL};
  }
  return setups;
}

GpioSetup gpio_setup(const gpioevent_request& request) {
  const __u32 edges = request.eventflags;
  if ((edges & ~GPIOEVENT_REQUEST_BOTH_EDGES) != 0) throw CallFailure{EINVAL};
  GpioSetup setup{from_version_1(request.handleflags) | GPIO_V2_LINE_FLAG_INPUT};
  if ((edges & GPIOEVENT_REQUEST_RISING_EDGE) != 0) setup.flags |= GPIO_V2_LINE_FLAG_EDGE_RISING;
  if ((edges & GPIOEVENT_REQUEST_FALLING_EDGE) != 0) setup.flags |= GPIO_V2_LINE_FLAG_EDGE_FALLING;
  return checked(setup);
}

gpioline_info to_version_1(const gpio_v2_line_info& info) {
  gpioline_info old{.line_offset = info.offset};
  std::ranges::copy(info.name, old.name);
  std::ranges::copy(info.consumer, old.consumer);
  for (const GpioFlag& one : gpio_flags)
    old.flags |= (info.flags & one.flag) != 0 ? one.reported : 0;
  return old;
}

}  // namespace camsim
