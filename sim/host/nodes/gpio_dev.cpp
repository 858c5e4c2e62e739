#include "sim/host/nodes/gpio_dev.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <memory>

#include "sim/host/exec/openings.hpp"
#include "sim/host/nodes/gpio_lines.hpp"

namespace camsim {
namespace {

constexpr int gpio_major = 254;

void put_gpio_name(char (&field)[GPIO_MAX_NAME_SIZE], const std::string& text) {
  text.copy(field, sizeof field - 1);
}

class GpioChipFile : public OpenDevice {
 public:
  GpioChipFile(std::shared_ptr<GpioChip> chip, Openings& openings)
      : chip_(std::move(chip)), openings_(openings) {}

  void ioctl(const TrappedCall& call) override {
    const std::uint64_t at = call.argument(2);
    switch (static_cast<unsigned>(call.argument(1))) {
      case GPIO_GET_CHIPINFO_IOCTL: {
        gpiochip_info info{.lines = static_cast<__u32>(chip_->lines.size())};
        put_gpio_name(info.name, chip_->name);
        put_gpio_name(info.label, "camsim-" + chip_->link->facts().board);
        call.store(at, info);
        return call.succeed(0);
      }
      case GPIO_GET_LINEINFO_IOCTL: {
        const __u32 offset = call.fetch<gpioline_info>(at).line_offset;
        return describe(call, offset, gpioline_info{.line_offset = offset},
                        {GPIOLINE_FLAG_KERNEL, GPIOLINE_FLAG_ACTIVE_LOW, GPIOLINE_FLAG_IS_OUT, 0});
      }
      case GPIO_V2_GET_LINEINFO_IOCTL: {
        const __u32 offset = call.fetch<gpio_v2_line_info>(at).offset;
        return describe(call, offset, gpio_v2_line_info{.offset = offset},
                        {GPIO_V2_LINE_FLAG_USED, GPIO_V2_LINE_FLAG_ACTIVE_LOW,
                         GPIO_V2_LINE_FLAG_OUTPUT, GPIO_V2_LINE_FLAG_INPUT});
      }
      case GPIO_GET_LINEHANDLE_IOCTL: {
        const auto asked = call.fetch<gpiohandle_request>(at);
        const std::vector<GpioLine*> lines = free_lines(asked.lineoffsets, asked.lines);
        return grant(call, lines, gpio_setups(asked.flags, asked.default_values, lines.size()),
                     asked.consumer_label, at + offsetof(gpiohandle_request, fd));
      }
      case GPIO_V2_GET_LINE_IOCTL: {
        const auto asked = call.fetch<gpio_v2_line_request>(at);
        const std::vector<GpioLine*> lines = free_lines(asked.offsets, asked.num_lines);
        return grant(call, lines, gpio_setups(asked.config, lines.size()), asked.consumer,
                     at + offsetof(gpio_v2_line_request, fd));
      }
      case GPIO_GET_LINEEVENT_IOCTL:
        throw CallFailure{EOPNOTSUPP};
      default:
        throw CallFailure{EINVAL};
    }
  }

 private:
  struct InfoFlags {
    unsigned used, active_low, output, input;
  };

  bool is_held(const GpioLine& line) {
    if (!line.holder.expired()) openings_.forget_closed();
    return !line.holder.expired();
  }

  template <typename Info>
  void describe(const TrappedCall& call, __u32 offset, Info info, InfoFlags flags) {
    const GpioLine& line = chip_->line(offset);
    put_gpio_name(info.name, line.name);
    info.flags = line.is_output ? flags.output : flags.input;
    if (is_held(line)) {
      put_gpio_name(info.consumer, line.consumer);
      info.flags |= flags.used | (line.active_low ? flags.active_low : 0);
    }
    call.store(call.argument(2), info);
    call.succeed(0);
  }

  std::vector<GpioLine*> free_lines(const __u32 (&offsets)[GPIOHANDLES_MAX], __u32 count) {
    if (count == 0 || count > GPIOHANDLES_MAX) throw CallFailure{EINVAL};
    std::vector<GpioLine*> lines;
    for (__u32 n = 0; n < count; ++n) {
      GpioLine& line = chip_->line(offsets[n]);
      if (is_held(line) || std::ranges::count(lines, &line) > 0) throw CallFailure{EBUSY};
      lines.push_back(&line);
    }
    return lines;
  }

  void grant(const TrappedCall& call, const std::vector<GpioLine*>& lines,
             const std::vector<GpioSetup>& setups, const char (&consumer)[GPIO_MAX_NAME_SIZE],
             std::uint64_t fd_field) {
    const auto request = std::make_shared<GpioRequest>(chip_, lines);
    for (GpioLine* line : lines) {
      line->holder = request;
      line->consumer.assign(consumer, strnlen(consumer, sizeof consumer));
    }
    request->configure(setups, [=, &openings = openings_](int error) {
      if (error != 0) return call.refuse(error);
      call.answer_with(
          [&] { return call.store(fd_field, openings.add(call, request, O_CLOEXEC)), 0; });
    });
  }

  std::shared_ptr<GpioChip> chip_;
  Openings& openings_;
};

}  // namespace

void add_gpio_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, int number) {
  const auto chip = std::make_shared<GpioChip>(link, fmt::format("gpiochip{}", number));
  files.devices["/dev/" + chip->name] = {
      gpio_major, number, _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL),
      [chip](Openings& openings) { return std::make_shared<GpioChipFile>(chip, openings); }};
  // libgpiod asks sysfs whether a node is a GPIO chip: version 1 by name, and 2 by number.
  const std::string numbers = fmt::format("{}:{}", gpio_major, number);
  files.texts[fmt::format("/sys/bus/gpio/devices/{}/dev", chip->name)] = numbers + '\n';
  files.links[fmt::format("/sys/dev/char/{}/subsystem", numbers)] = "/sys/bus/gpio";
  files.folders.insert({"/sys/dev/char/" + numbers, "/sys/bus/gpio"});
}

}  // namespace camsim
