// Waits on descriptors. The host side and the kernel share one thread, so nothing needs a lock.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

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

   private:
    struct State;
    std::shared_ptr<State> state_;
  };

  EventLoop();
  ~EventLoop();

  /// Runs the handlers that are due, waiting at most this long for one.
  void wait(std::chrono::nanoseconds longest);

  /// Runs before each handler.
  std::function<void()> before_handler;

 private:
  struct Context;
  std::unique_ptr<Context> context_;
};

}  // namespace camsim
