// Sequential behaviour without a SystemC thread: a coroutine that a method process runs.
//
//   class Blinker : public Module {
//    public:
//     OutputPin LED{"LED"};
//     explicit Blinker(const sc_module_name& name) : Module(name) {}
//
//    private:
//     Task<> blink() {
//       for (bool lit = true;; lit = !lit) {
//         LED.write(lit);
//         co_await wait_for(500ms);
//       }
//     }
//     TaskProcess process_{"blink", [this] { return blink(); }};
//   };
#pragma once

#include <functional>
#include <optional>

#include "models/common/systemc.hpp"
#include "models/common/task.hpp"

namespace camsim {

namespace detail {

/// `Causes` are the arguments of SystemC's `wait` and `next_trigger`.
template <typename... Causes>
bool suspend_task(TaskFrame& frame, const Causes&... causes) {
  if (frame.waiting == nullptr) {
    sc_core::wait(causes...);
    return false;
  }
  *frame.waiting = &frame;
  sc_core::next_trigger(causes...);
  return true;
}

struct [[nodiscard]] TimeWait : std::suspend_always {
  template <typename Promise>
  bool await_suspend(std::coroutine_handle<Promise> task) const {
    return suspend_task(task.promise(), to_kernel(time));
  }

  Time time;
};

template <typename Events>
struct [[nodiscard]] EventWait : std::suspend_always {
  template <typename Promise>
  bool await_suspend(std::coroutine_handle<Promise> task) const {
    return deadline == never ? suspend_task(task.promise(), *events)
                             : suspend_task(task.promise(), to_kernel(deadline - now()), *events);
  }
  bool await_resume() const { return now() < deadline; }

  const Events* events;
  Time deadline;
};

inline Time deadline_after(Time timeout) { return timeout == never ? never : now() + timeout; }

}  // namespace detail

/// `co_await wait_for(time)` suspends a task for that long. A time of 0 is one delta cycle.
inline detail::TimeWait wait_for(Time time) { return {{}, time}; }

/// `co_await wait_for(event)` suspends a task until the event fires, but at most for `timeout`. It
/// gives false if the whole time-out has passed, and otherwise true.
inline detail::EventWait<sc_event> wait_for(const sc_event& event, Time timeout = never) {
  return {{}, &event, detail::deadline_after(timeout)};
}

/// `co_await wait_for(a | b)` suspends a task until one of the events fires, but at most for
/// `timeout`. It gives false if the whole time-out has passed, and otherwise true.
inline detail::EventWait<sc_core::sc_event_or_list> wait_for(
    const sc_core::sc_event_or_list& events, Time timeout = never) {
  return {{}, &events, detail::deadline_after(timeout)};
}

/// Runs a task from the start of the simulation, with the timing that a thread would have: it goes
/// on only after the other methods that woke at the same moment. To a resolved signal, the task and
/// all that it awaits are one driver. An exception that leaves the task reaches the kernel, and so
/// the caller of `sc_start`.
///
/// Make it the last member of its module. The task's frames are then freed while the other members
/// still exist.
class TaskProcess {
 public:
  /// Makes a process called `name` in the module that is being constructed. `start` makes the task,
  /// and may itself be a coroutine: its captures last as long as this object.
  TaskProcess(const char* name, std::function<Task<>()> start);
  TaskProcess(const TaskProcess&) = delete;

  /// Drops the task wherever it is, and runs a new one up to its first wait before returning. Call
  /// it from a process. A task that resets its own process is unwound by an exception, which it
  /// must let pass.
  void reset();

 private:
  void wake();
  void resume();

  std::function<Task<>()> start_;
  std::optional<Task<>> task_;
  detail::TaskFrame* waiting_ = nullptr;
  bool starts_anew_ = true;
  bool has_turn_ = false;
  sc_event turn_wanted_;
  sc_event turn_given_;
  sc_core::sc_process_handle process_;
};

}  // namespace camsim
