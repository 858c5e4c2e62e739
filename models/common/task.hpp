// A coroutine that may take simulated time. task_process.hpp has what it can wait for, the process
// that runs it, and an example. This part needs no SystemC kernel.
#pragma once

#include <coroutine>
#include <exception>
#include <optional>
#include <utility>

namespace camsim {

namespace detail {

/// What every task's promise holds, whatever its result.
struct TaskFrame {
  std::suspend_always initial_suspend() const noexcept { return {}; }
  std::suspend_always final_suspend() const noexcept { return {}; }
  void unhandled_exception() noexcept { exception = std::current_exception(); }
  void rethrow() {
    if (exception) std::rethrow_exception(std::exchange(exception, nullptr));
  }

  std::coroutine_handle<> coroutine;
  TaskFrame* caller = nullptr;
  /// Where the process keeps the frame that it resumes next. Null under `run_blocking`.
  TaskFrame** waiting = nullptr;
  std::exception_ptr exception;
};

template <typename Result>
struct TaskResult : TaskFrame {
  void return_value(Result value) { result.emplace(std::move(value)); }
  Result take() {
    rethrow();
    return std::move(*result);  // NOLINT(bugprone-unchecked-optional-access)
  }

  std::optional<Result> result;
};

template <>
struct TaskResult<void> : TaskFrame {
  void return_void() const {}
  void take() { rethrow(); }
};

}  // namespace detail

/// The return type of a coroutine that awaits other tasks, or `wait_for`.
///
/// A task does nothing until it is awaited or run, which may happen once. `co_await` gives its
/// result, or throws what it threw. What its parameters refer to must last until it has ended.
/// Each call of such a coroutine allocates a frame, but `wait_for` does not.
template <typename Result = void>
class [[nodiscard]] Task {
 public:
  struct promise_type : detail::TaskResult<Result> {
    Task get_return_object() {
      this->coroutine = std::coroutine_handle<promise_type>::from_promise(*this);
      return Task(*this);
    }
  };

  Task(Task&& other) noexcept : frame_(std::exchange(other.frame_, nullptr)) {}

  /// Frees the frame. If the task has not ended, that destroys its local variables, and so also the
  /// task that it awaits.
  ~Task() {
    if (frame_ != nullptr) frame_->coroutine.destroy();
  }

  /// Runs the task to its end like an ordinary function, and returns its result. If the task waits
  /// for anything, the caller must be a SystemC thread, which then waits in its place.
  Result run_blocking() && {
    frame_->coroutine.resume();
    return frame_->take();
  }

  // The compiler calls these three for `co_await`. A task that ends returns to whoever resumed it,
  // because a jump to its caller would pile up on the stack in an unoptimised build.
  bool await_ready() const noexcept { return false; }
  template <typename Promise>
  bool await_suspend(std::coroutine_handle<Promise> caller) {
    frame_->caller = &caller.promise();
    frame_->waiting = caller.promise().waiting;
    frame_->coroutine.resume();
    return !frame_->coroutine.done();
  }
  Result await_resume() { return frame_->take(); }

 private:
  friend class TaskProcess;

  explicit Task(promise_type& frame) : frame_(&frame) {}

  promise_type* frame_;
};

}  // namespace camsim
