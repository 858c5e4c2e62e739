// A board's pins as the lines of a GPIO chip, and a program's hold on some of them.
#pragma once

#include <linux/gpio.h>

#include <functional>
#include <memory>
#include <optional>

#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/nodes/board_link.hpp"

namespace camsim {

struct GpioLine {
  std::string name;
  bool can_be_driven;
  bool is_output = false;
  bool active_low = false;
  std::string consumer = {};
  std::weak_ptr<const OpenDevice> holder = {};
};

struct GpioChip {
  /// The ports P0, P1... come first, so that port n is line n; then inputs, then outputs.
  GpioChip(std::shared_ptr<BoardLink> board, std::string chip_name);

  /// Throws a CallFailure if there is none.
  GpioLine& line(std::size_t offset);

  std::shared_ptr<BoardLink> link;
  std::string name;
  std::vector<GpioLine> lines;
};

/// What either version of the kernel's interface can ask of a line.
struct GpioSetup {
  std::optional<bool> output;  ///< Empty leaves the direction as it is.
  bool active_low;
  bool value;
};

std::vector<GpioSetup> gpio_setups(__u32 flags, const __u8* values, std::size_t count);
std::vector<GpioSetup> gpio_setups(const gpio_v2_line_config& config, std::size_t count);

/// The descriptor that a request for lines returns.
class GpioRequest : public OpenDevice {
 public:
  GpioRequest(std::shared_ptr<GpioChip> chip, std::vector<GpioLine*> lines)
      : chip_(std::move(chip)), lines_(std::move(lines)) {}

  void configure(const std::vector<GpioSetup>& setups, const BoardLink::Done& done);
  void ioctl(const TrappedCall& call) override;

 private:
  /// Bit n of each mask stands for the request's line n.
  void get(const TrappedCall& call, std::uint64_t mask, std::function<void(std::uint64_t)> store);
  void set(const TrappedCall& call, std::uint64_t mask, std::uint64_t values);

  std::shared_ptr<GpioChip> chip_;
  std::vector<GpioLine*> lines_;
};

}  // namespace camsim
