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

  /// Calls its handler whenever the condition holds, for as long as it exists and is enabled.
  class Watch {
   public:
    Watch(EventLoop& loop, int fd, Condition condition, std::function<void()> handler);
    Watch(const Watch&) = delete;
    ~Watch();

    void enable(bool enabled);
    /// `before_handler` will not run before this one.
    void hurry();

   private:
    struct State;
    std::shared_ptr<State> state_;
  };

  /// Calls its handler at intervals of the wall clock, while it is enabled.
  class Ticker {
   public:
    Ticker(EventLoop& loop, std::chrono::milliseconds interval, std::function<void()> handler);

    void enable(bool enabled) { watch_.enable(enabled); }

   private:
    Descriptor timer_;
    Watch watch_;
  };

  EventLoop();
  ~EventLoop();

  /// Runs the handlers that are due, waiting at most this long for one. Returns whether any ran
  /// but a ticker's, which may be due at every turn of a slow loop.
  bool wait(std::chrono::nanoseconds longest);

  /// Runs before each handler.
  std::function<void()> before_handler;

 private:
  struct Context;
  std::unique_ptr<Context> context_;
};

}  // namespace camsim
