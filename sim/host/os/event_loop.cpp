#include "sim/host/os/event_loop.hpp"

#include <fcntl.h>
#include <sys/timerfd.h>

#include <asio/io_context.hpp>
#include <asio/posix/stream_descriptor.hpp>
#include <asio/steady_timer.hpp>

namespace camsim {

struct EventLoop::Context {
  asio::io_context io{1};
  asio::steady_timer timer{io};
  bool woken = false;
  std::uint64_t handled = 0;
  std::uint64_t turn = 0;
  Handler before_handler;
};

struct EventLoop::Watch::State : std::enable_shared_from_this<State> {
  // A descriptor of its own lets a second watch wait for the other condition.
  State(EventLoop& owner, int fd, Condition awaited, Handler action)
      : loop(owner),
        descriptor(owner.context_->io, fcntl(fd, F_DUPFD_CLOEXEC, 0)),
        condition(awaited),
        handler(std::move(action)) {}

  void arm() {
    if (armed || !enabled) return;
    armed = true;
    using Stream = asio::posix::stream_descriptor;
    descriptor.async_wait(condition == Condition::readable ? Stream::wait_read : Stream::wait_write,
                          [self = shared_from_this()](const asio::error_code&) { self->fire(); });
  }

  void fire() {
    armed = false;
    if (enabled && !hurried) loop.before_handler();
    if (!enabled) return;
    loop.context_->woken = true;
    ++loop.context_->handled;
    loop.wrapper_ ? loop.wrapper_(handler) : handler();
    arm();
  }

  EventLoop& loop;
  asio::posix::stream_descriptor descriptor;
  Condition condition;
  Handler handler;
  bool enabled = false;
  bool armed = false;
  bool hurried = false;
};

EventLoop::Watch::Watch(EventLoop& loop, int fd, Condition condition, Handler handler)
    : state_(std::make_shared<State>(loop, fd, condition, std::move(handler))) {
  enable(true);
}

EventLoop::Watch::~Watch() {
  state_->enabled = false;
  asio::error_code ignored;
  state_->descriptor.close(ignored);
}

void EventLoop::Watch::enable(bool enabled) {
  state_->enabled = enabled;
  state_->arm();
}

void EventLoop::Watch::hurry() { state_->hurried = true; }

EventLoop::Ticker::Ticker(EventLoop& loop, std::chrono::milliseconds interval, Handler handler)
    : timer_(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)),
      watch_(loop, timer_.get(), Condition::readable, [this, &loop, handler = std::move(handler)] {
        --loop.context_->handled;
        std::uint64_t count = 0;
        if (read(timer_.get(), &count, sizeof count) > 0) handler();
      }) {
  const timespec period{interval.count() / 1000, interval.count() % 1000 * 1'000'000};
  const itimerspec setting{period, period};
  timerfd_settime(timer_.get(), 0, &setting, nullptr);
  enable(false);
}

EventLoop::EventLoop() : context_(std::make_shared<Context>()) {}

EventLoop::EventLoop(EventLoop& shared, std::function<void(const Handler&)> wrapper)
    : context_(shared.context_), wrapper_(std::move(wrapper)) {}

EventLoop::~EventLoop() = default;

void EventLoop::set_before_handler(Handler handler) {
  context_->before_handler = std::move(handler);
}

void EventLoop::before_handler() const {
  if (context_->before_handler) context_->before_handler();
}

bool EventLoop::wait(std::chrono::nanoseconds longest) {
  Context& context = *context_;
  context.io.restart();
  const std::uint64_t before = context.handled;
  if (longest <= std::chrono::nanoseconds::zero()) {
    // A few at a time, so that a flood of requests cannot starve the simulation.
    for (int n = 0; n < 8 && context.io.poll_one() > 0; ++n) {
    }
    return context.handled != before;
  }
  context.woken = false;
  context.timer.expires_after(longest);
  context.timer.async_wait([&context, turn = ++context.turn](const asio::error_code&) {
    if (turn == context.turn) context.woken = true;
  });
  while (!context.woken) context.io.run_one();
  return context.handled != before;
}

}  // namespace camsim
