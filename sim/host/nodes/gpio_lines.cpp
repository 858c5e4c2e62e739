#include "sim/host/nodes/gpio_lines.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <span>

namespace camsim {
namespace {

bool has_line_bit(std::uint64_t mask, std::size_t n) { return (mask >> n & 1) != 0; }

std::optional<bool> line_direction(bool input, bool output) {
  if (input && output) throw CallFailure{EINVAL};
  return input || output ? std::optional(output) : std::nullopt;
}

}  // namespace

GpioChip::GpioChip(std::shared_ptr<BoardLink> board, std::string chip_name)
    : link(std::move(board)), name(std::move(chip_name)) {
  for (const std::string& pin : link->facts().inputs) lines.push_back({pin, true});
  std::stable_partition(lines.begin(), lines.end(), [](const GpioLine& pin) {
    return pin.name.starts_with('P') &&
           pin.name.find_first_not_of("0123456789", 1) == pin.name.npos;
  });
  for (const std::string& pin : link->facts().outputs) lines.push_back({pin, false});
}

GpioLine& GpioChip::line(std::size_t offset) {
  if (offset >= lines.size()) throw CallFailure{EINVAL};
  return lines[offset];
}

std::vector<GpioSetup> gpio_setups(__u32 flags, const __u8* values, std::size_t count) {
  std::vector<GpioSetup> setups;
  for (const __u8 value : std::span(values, count)) {
    setups.push_back({line_direction((flags & GPIOHANDLE_REQUEST_INPUT) != 0,
                                     (flags & GPIOHANDLE_REQUEST_OUTPUT) != 0),
                      (flags & GPIOHANDLE_REQUEST_ACTIVE_LOW) != 0, value != 0});
  }
  return setups;
}

std::vector<GpioSetup> gpio_setups(const gpio_v2_line_config& config, std::size_t count) {
  if (config.num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX) throw CallFailure{EINVAL};
  std::vector<GpioSetup> setups;
  for (std::size_t n = 0; n < count; ++n) {
    std::uint64_t flags = config.flags;
    bool value = false;
    // Backwards, because the first attribute that names a line counts.
    for (std::size_t index = config.num_attrs; index-- > 0;) {
      const auto& [attribute, mask] = config.attrs[index];
      if (!has_line_bit(mask, n)) continue;
      if (attribute.id == GPIO_V2_LINE_ATTR_ID_FLAGS) flags = attribute.flags;
      if (attribute.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
        value = has_line_bit(attribute.values, n);
    }
    if ((flags & (GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING)) != 0)
      throw CallFailure{EOPNOTSUPP};
    setups.push_back({line_direction((flags & GPIO_V2_LINE_FLAG_INPUT) != 0,
                                     (flags & GPIO_V2_LINE_FLAG_OUTPUT) != 0),
                      (flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW) != 0, value});
  }
  return setups;
}

void GpioRequest::configure(const std::vector<GpioSetup>& setups, const BoardLink::Done& done) {
  for (std::size_t n = 0; n < lines_.size(); ++n) {
    if (setups[n].output == true && !lines_[n]->can_be_driven) throw CallFailure{EIO};
  }
  BoardLink::Levels levels;
  for (std::size_t n = 0; n < lines_.size(); ++n) {
    GpioLine& line = *lines_[n];
    line.active_low = setups[n].active_low;
    line.is_output = setups[n].output.value_or(line.is_output);
    if (setups[n].output == true) levels[line.name] = setups[n].value != line.active_low;
  }
  chip_->link->set(levels, done);
}

void GpioRequest::ioctl(const TrappedCall& call) {
  const std::uint64_t at = call.argument(2);
  switch (static_cast<unsigned>(call.argument(1))) {
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
      return get(call, UINT64_MAX, [=](std::uint64_t values) {
        gpiohandle_data data{};
        for (std::size_t n = 0; n < GPIOHANDLES_MAX; ++n) data.values[n] = values >> n & 1;
        call.store(at, data);
      });
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL: {
      const auto data = call.fetch<gpiohandle_data>(at);
      std::uint64_t values = 0;
      for (std::size_t n = 0; n < lines_.size(); ++n)
        values |= std::uint64_t{data.values[n] != 0} << n;
      return set(call, UINT64_MAX, values);
    }
    case GPIOHANDLE_SET_CONFIG_IOCTL: {
      const auto config = call.fetch<gpiohandle_config>(at);
      return configure(gpio_setups(config.flags, config.default_values, lines_.size()),
                       call.conclusion());
    }
    case GPIO_V2_LINE_GET_VALUES_IOCTL: {
      const auto mask = call.fetch<gpio_v2_line_values>(at).mask;
      return get(call, mask, [=](std::uint64_t values) {
        call.store(at, gpio_v2_line_values{values, mask});
      });
    }
    case GPIO_V2_LINE_SET_VALUES_IOCTL: {
      const auto values = call.fetch<gpio_v2_line_values>(at);
      return set(call, values.mask, values.bits);
    }
    case GPIO_V2_LINE_SET_CONFIG_IOCTL:
      return configure(gpio_setups(call.fetch<gpio_v2_line_config>(at), lines_.size()),
                       call.conclusion());
    default:
      throw CallFailure{EINVAL};
  }
}

void GpioRequest::get(const TrappedCall& call, std::uint64_t mask,
                      std::function<void(std::uint64_t)> store) {
  std::vector<std::string> names;
  for (std::size_t n = 0; n < lines_.size(); ++n) {
    if (has_line_bit(mask, n)) names.push_back(lines_[n]->name);
  }
  if (names.empty()) throw CallFailure{EINVAL};
  // A copy keeps the lines alive, in case the program is killed while it waits.
  chip_->link->get(names, [call, request = *this, store = std::move(store)](
                              int error, const BoardLink::Levels& levels) {
    if (error != 0) return call.refuse(error);
    std::uint64_t values = 0;
    for (std::size_t n = 0; n < request.lines_.size(); ++n) {
      const GpioLine& line = *request.lines_[n];
      if (levels.contains(line.name) && levels.at(line.name) != line.active_low)
        values |= std::uint64_t{1} << n;
    }
    call.answer_with([&] { return store(values), 0; });
  });
}

void GpioRequest::set(const TrappedCall& call, std::uint64_t mask, std::uint64_t values) {
  BoardLink::Levels levels;
  for (std::size_t n = 0; n < lines_.size(); ++n) {
    if (!has_line_bit(mask, n)) continue;
    if (!lines_[n]->is_output) throw CallFailure{EPERM};
    levels[lines_[n]->name] = has_line_bit(values, n) != lines_[n]->active_low;
  }
  if (levels.empty()) throw CallFailure{EINVAL};
  chip_->link->set(levels, call.conclusion());
}

}  // namespace camsim
