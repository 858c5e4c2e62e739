// A board's pins as the lines of a GPIO chip, and a program's hold on some of them.
#pragma once

#include <functional>
#include <list>
#include <memory>

#include "sim/host/exec/event_pipe.hpp"
#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/link/board_link.hpp"
#include "sim/host/nodes/gpio_setup.hpp"

namespace camsim {

class GpioRequest;

struct GpioLine {
  std::string name;
  bool can_be_driven;
  bool has_interrupt = true;
  __u32 offset = 0;
  bool is_output = false;

  // The rest is valid while a program holds the line.
  GpioRequest* holder = nullptr;
  std::string consumer = {};
  GpioSetup setup = {};
  std::optional<WatchedPin> watched = {};
  __u32 events = 0;

  gpio_v2_line_info info() const;
};

struct GpioChip {
  using Watcher = std::function<void(const GpioLine&, gpio_v2_line_changed_type)>;

  /// The ports P0, P1... come first, so that port n is line n; then inputs, then outputs.
  GpioChip(std::shared_ptr<BoardLink> board, std::string chip_name);
  GpioChip(const GpioChip&) = delete;
  ~GpioChip();

  /// Returns the line at `offset`. Throws a CallFailure if there is none.
  GpioLine& line(std::size_t offset);
  void announce(const GpioLine& line, gpio_v2_line_changed_type change) const;

  std::shared_ptr<BoardLink> link;
  std::string name;
  std::vector<GpioLine> lines;
  std::list<Watcher> watchers;
};

/// The descriptor that a request for lines returns.
class GpioRequest : public OpenDevice, public std::enable_shared_from_this<GpioRequest> {
 public:
  /// `handle` and `event` belong to version 1 of Linux's interface, and `lines` to version 2.
  enum class Kind { handle, event, lines };

  GpioRequest(std::shared_ptr<GpioChip> chip, std::vector<GpioLine*> lines, Kind kind,
              std::string_view consumer, std::size_t event_capacity);
  GpioRequest(const GpioRequest&) = delete;
  ~GpioRequest() override;

  const std::shared_ptr<EventPipe>& events() const { return events_; }

  void configure(const std::vector<GpioSetup>& setups, const BoardLink::Done& done);
  void ioctl(const TrappedCall& call) override;
  void take_edge(GpioLine& line, const PinEdge& edge);

 private:
  void handle_ioctl(const TrappedCall& call);
  void lines_ioctl(const TrappedCall& call);
  void watch(GpioLine& line);
  /// Bit n of each mask stands for the request's line n.
  void get(const TrappedCall& call, std::uint64_t mask, std::function<void(std::uint64_t)> store);
  void set(const TrappedCall& call, std::uint64_t mask, std::uint64_t values);

  std::shared_ptr<GpioChip> chip_;
  std::vector<GpioLine*> lines_;
  Kind kind_;
  std::shared_ptr<EventPipe> events_;
  bool granted_ = false;
  __u32 event_count_ = 0;
};

}  // namespace camsim
