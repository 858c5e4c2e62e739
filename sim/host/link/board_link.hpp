// What a virtual device needs of a board, whether that runs in this process or in another.
#pragma once

#include <chrono>
#include <ctime>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/common/i2c.hpp"
#include "models/imaging/output/picture.hpp"
#include "sim/base/files.hpp"
#include "sim/boards/ports/video_signal.hpp"
#include "sim/host/serial/uart_state.hpp"

namespace camsim {

class EventLoop;
class Server;

struct PinEdge {
  std::string pin;
  bool level = false;
  std::int64_t nanoseconds = 0;  ///< Of simulated time.
};

struct WatchedPin {
  bool level = false;
  /// Added to an edge's time, this gives the time on the program's monotonic clock.
  std::int64_t clock_offset = 0;
};

struct SpiPart {
  Bytes bytes;
  int hertz = 0;
  int pause_microseconds = 0;
  bool holds = false;  ///< The chip select stays on after it.
};

struct GrabberState {
  VideoSignal signal;
  bool plugged = true;
  int removals = 0;

  bool operator==(const GrabberState&) const = default;
};

/// What a capture node wants to be told: nothing; the grabber's state; changes of that state
/// promptly, as a program waits for them; or those and the frames.
enum class VideoInterest { none, state, changes, frames };

/// Each request ends by calling back, at once or later, with an errno that is 0 for success.
class BoardLink {
 public:
  struct Facts {
    std::string board;
    bool has_i2c = false;
    bool has_spi = false;
    std::vector<std::string> inputs;  ///< The general-purpose ports come first.
    std::vector<std::string> outputs;
    std::vector<std::string> pixel_rate_pins;
    std::map<std::string, std::string> environment;
    bool has_video = false;
    /// The states of these two when the link was made.
    UartState uart;
    GrabberState grabber;
  };

  using Levels = std::map<std::string, bool>;
  using Done = std::function<void(int error)>;
  template <typename Result>
  using Gives = std::function<void(int error, const Result& result)>;

  virtual ~BoardLink() = default;

  const Facts& facts() const { return facts_; }

  /// Reads the levels of pins.
  virtual void get(const std::vector<std::string>& pins, Gives<Levels> done) = 0;
  /// Drives input pins, all at one moment.
  virtual void set(const Levels& levels, Done done) = 0;
  /// From now on `on_edge` gets the pin's changes that last for `debounce`. An empty `debounce`
  /// ends the watch.
  virtual void watch(const std::string& pin, std::optional<std::chrono::microseconds> debounce,
                     Gives<WatchedPin> done) = 0;
  virtual void i2c(const I2cTransfer& transfer, Gives<I2cTransfer> done) = 0;
  /// Sends one or more parts, with no other packet between them.
  virtual void spi(const std::vector<SpiPart>& parts, Gives<Bytes> done) = 0;
  virtual void uart(const UartRequest& request, Gives<UartState> done) = 0;
  /// Says what `on_grabber` and `on_frame` are to get. Gives an offset like
  /// `WatchedPin::clock_offset`, for frames' times.
  virtual void video(VideoInterest interest, Gives<std::int64_t> done) = 0;
  /// Calls `done` after `time` of simulated time.
  virtual void wait(std::chrono::microseconds time, Done done) = 0;

  std::function<void(const PinEdge&)> on_edge = [](const PinEdge&) {};
  std::function<void(const UartState&)> on_uart = [](const UartState&) {};
  std::function<void(const GrabberState&)> on_grabber = [](const GrabberState&) {};
  /// This may be called inside the kernel, and must ask nothing of the link.
  std::function<void(const imaging::Picture&, bool damaged)> on_frame = [](auto&, bool) {};

  /// What the program would read on this clock now.
  std::function<std::chrono::nanoseconds(clockid_t)> program_clock = [](clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
  };

 protected:
  Facts facts_;
};

/// Whether an I2C or SPI transfer makes a paused board run, as a control call does.
enum class WhilePaused { transfers_wait, transfers_run };

/// Links to a board of this process.
std::shared_ptr<BoardLink> local_link(Server& server,
                                      WhilePaused while_paused = WhilePaused::transfers_wait);
/// Links to a board of another process, through its control socket. An empty path finds the socket
/// as `ControlClient` does.
std::shared_ptr<BoardLink> remote_link(EventLoop& loop, const Path& socket);
/// Adds the control calls that a remote link makes, whose names begin with "node.".
void add_node_calls(Server& server);

}  // namespace camsim
