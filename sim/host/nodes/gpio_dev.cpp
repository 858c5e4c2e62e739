#include "sim/host/nodes/gpio_dev.hpp"

#include <fmt/core.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <set>

#include "sim/host/exec/openings.hpp"
#include "sim/host/nodes/gpio_lines.hpp"
#include "sim/host/nodes/sysfs.hpp"

namespace camsim {
namespace {

constexpr int gpio_major = 254;

class GpioChipFile : public OpenDevice, public std::enable_shared_from_this<GpioChipFile> {
 public:
  GpioChipFile(std::shared_ptr<GpioChip> chip, Openings& openings)
      : chip_(std::move(chip)), openings_(openings) {}
  GpioChipFile(const GpioChipFile&) = delete;
  ~GpioChipFile() override {
    if (changes_) chip_->watchers.erase(place_);
  }

  void ioctl(const TrappedCall& call) override {
    openings_.forget_closed_events();
    const auto request = static_cast<unsigned>(call.argument(1));
    const std::uint64_t at = call.argument(2);
    switch (request) {
      case GPIO_GET_CHIPINFO_IOCTL: {
        gpiochip_info info{.lines = static_cast<__u32>(chip_->lines.size())};
        chip_->name.copy(info.name, sizeof info.name - 1);
        ("camsim-" + chip_->link->facts().board).copy(info.label, sizeof info.label - 1);
        return call.answer_by_storing(at, info);
      }
      case GPIO_GET_LINEINFO_IOCTL:
      case GPIO_GET_LINEINFO_WATCH_IOCTL: {
        const GpioLine& line = chip_->line(call.fetch<gpioline_info>(at).line_offset);
        if (request == GPIO_GET_LINEINFO_WATCH_IOCTL) watch(call, line, 1);
        return call.answer_by_storing(at, to_version_1(line.info()));
      }
      case GPIO_V2_GET_LINEINFO_IOCTL:
      case GPIO_V2_GET_LINEINFO_WATCH_IOCTL: {
        const auto asked = call.fetch<gpio_v2_line_info>(at);
        require_zeros(asked.padding, std::size(asked.padding));
        const GpioLine& line = chip_->line(asked.offset);
        if (request == GPIO_V2_GET_LINEINFO_WATCH_IOCTL) watch(call, line, 2);
        return call.answer_by_storing(at, line.info());
      }
      case GPIO_GET_LINEINFO_UNWATCH_IOCTL:
        if (watched_.erase(chip_->line(call.fetch<__u32>(at)).offset) == 0)
          throw CallFailure{EBUSY};
        return call.succeed(0);
      case GPIO_GET_LINEHANDLE_IOCTL: {
        const auto asked = call.fetch<gpiohandle_request>(at);
        return grant(call, {GpioRequest::Kind::handle, asked.lineoffsets,
                            gpio_setups(asked.flags, asked.default_values, counted(asked.lines)),
                            asked.consumer_label, offsetof(gpiohandle_request, fd)});
      }
      case GPIO_GET_LINEEVENT_IOCTL: {
        const auto asked = call.fetch<gpioevent_request>(at);
        return grant(call, {GpioRequest::Kind::event,
                            &asked.lineoffset,
                            {gpio_setup(asked)},
                            asked.consumer_label,
                            offsetof(gpioevent_request, fd)});
      }
      case GPIO_V2_GET_LINE_IOCTL: {
        const auto asked = call.fetch<gpio_v2_line_request>(at);
        require_zeros(asked.padding, std::size(asked.padding));
        return grant(call, {GpioRequest::Kind::lines, asked.offsets,
                            gpio_setups(asked.config, counted(asked.num_lines)), asked.consumer,
                            offsetof(gpio_v2_line_request, fd), asked.event_buffer_size});
      }
      default:
        throw CallFailure{EINVAL};
    }
  }

 private:
  struct Wish {
    GpioRequest::Kind kind;
    const __u32* offsets;
    std::vector<GpioSetup> setups;
    const char* consumer;
    std::size_t fd_field;
    std::size_t events = 0;  ///< How many to keep; 0 leaves that to us.
  };

  static std::size_t counted(__u32 lines) {
    if (lines == 0 || lines > GPIO_V2_LINES_MAX) throw CallFailure{EINVAL};
    return lines;
  }

  void grant(const TrappedCall& call, const Wish& wish) {
    std::vector<GpioLine*> lines;
    for (std::size_t n = 0; n < wish.setups.size(); ++n) {
      GpioLine& line = chip_->line(wish.offsets[n]);
      if (line.holder != nullptr || std::ranges::count(lines, &line) > 0) throw CallFailure{EBUSY};
      lines.push_back(&line);
    }
    constexpr std::size_t events_per_line = 16;
    const std::size_t events = std::bit_ceil(
        std::clamp<std::size_t>(wish.events != 0 ? wish.events : events_per_line * lines.size(), 2,
                                events_per_line * GPIO_V2_LINES_MAX));
    const auto request = std::make_shared<GpioRequest>(
        chip_, lines, wish.kind,
        std::string_view(wish.consumer, strnlen(wish.consumer, GPIO_MAX_NAME_SIZE - 1)), events);
    const std::uint64_t fd_at = call.argument(2) + wish.fd_field;
    request->configure(wish.setups, [=, &openings = openings_](int error) {
      if (error != 0) return call.refuse(error);
      call.answer_with([&] {
        call.store(fd_at, -1);  // So that a bad pointer leaves no descriptor behind.
        return call.store(fd_at, openings.open_events(call, request, request->events())), 0;
      });
    });
  }

  void watch(const TrappedCall& call, const GpioLine& line, int version) {
    if (!changes_) start_watching(call, version);
    if (version != version_) throw CallFailure{EPERM};
    if (!watched_.insert(line.offset).second) throw CallFailure{EBUSY};
  }

  /// Until now all openings of the chip have been alike, and this one needs a queue of its own.
  void start_watching(const TrappedCall& call, int version) {
    constexpr std::size_t changes_kept = 32;
    auto changes = std::make_shared<EventPipe>(
        version == 1 ? sizeof(gpioline_info_changed) : sizeof(gpio_v2_line_info_changed),
        changes_kept, EventPipe::Overflow::drops_newest);
    openings_.replace(call, shared_from_this(), changes);
    changes_ = std::move(changes);
    version_ = version;
    place_ =
        chip_->watchers.insert(chip_->watchers.end(), std::bind_front(&GpioChipFile::tell, this));
  }

  void tell(const GpioLine& line, gpio_v2_line_changed_type change) {
    if (!watched_.contains(line.offset)) return;
    const __u64 time = chip_->link->program_clock(CLOCK_MONOTONIC).count();
    const __u32 type = change;
    version_ == 1 ? changes_->push(gpioline_info_changed{to_version_1(line.info()), time, type})
                  : changes_->push(gpio_v2_line_info_changed{line.info(), time, type});
  }

  std::shared_ptr<GpioChip> chip_;
  Openings& openings_;
  std::shared_ptr<EventPipe> changes_;
  std::list<GpioChip::Watcher>::iterator place_;
  std::set<__u32> watched_;
  int version_ = 0;
};

}  // namespace

void add_gpio_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, int number,
                  int board) {
  const auto chip = std::make_shared<GpioChip>(link, fmt::format("gpiochip{}", number));
  files.devices["/dev/" + chip->name] = {
      VirtualDevice::Kind::control, makedev(gpio_major, number), _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL),
      [chip](Openings& openings, bool) { return std::make_shared<GpioChipFile>(chip, openings); },
      [board, name = chip->name](FileTree& tree, dev_t device) {
        SysfsDevice{.folder = add_board_folder(tree, board) + '/' + name,
                    .subsystem = "/sys/bus/gpio",
                    .node = name,
                    .number = device}
            .add_to(tree);
      }};
}

}  // namespace camsim
