// Waits on descriptors. The host side and the kernel share one thread, so nothing needs a lock.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "sim/host/os/descriptor.hpp"

namespace camsim {

class EventLoop {
 public:
  enum class Condition { readable, writable };
  using Handler = std::function<void()>;

  /// Calls its handler whenever the condition holds, for as long as it exists and is enabled.
  class Watch {
   public:
    Watch(EventLoop& loop, int fd, Condition condition, Handler handler);
    Watch(const Watch&) = delete;
    ~Watch();

    void enable(bool enabled);
    /// Spares this watch's handler the delay of the loop's `before_handler`.
    void hurry();

   private:
    struct State;
    std::shared_ptr<State> state_;
  };

  /// Calls its handler at intervals of the wall clock, while it is enabled.
  class Ticker {
   public:
    Ticker(EventLoop& loop, std::chrono::milliseconds interval, Handler handler);

    void enable(bool enabled) { watch_.enable(enabled); }

   private:
    Descriptor timer_;
    Watch watch_;
  };

  EventLoop();
  /// Makes another handle on the loop `shared`. Watches that are made with this handle give their
  /// handlers to `wrapper`, which must call them.
  EventLoop(EventLoop& shared, std::function<void(const Handler&)> wrapper);
  EventLoop(const EventLoop&) = delete;
  ~EventLoop();

  /// Runs the handlers that are due, waiting at most this long for one. Returns whether any ran
  /// but a ticker's, which may be due at every turn of a slow loop.
  bool wait(std::chrono::nanoseconds longest);

  /// Sets what runs before each handler, whichever handle made its watch.
  void set_before_handler(Handler handler);
  void before_handler() const;

 private:
  struct Context;
  std::shared_ptr<Context> context_;
  std::function<void(const Handler&)> wrapper_;
};

}  // namespace camsim
