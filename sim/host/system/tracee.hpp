// A thread that we trace for a moment. A tracer may write to read-only pages on every kernel.
#pragma once

#include <cstdint>
#include <string_view>

namespace camsim {

class Tracee {
 public:
  /// Attaches, and makes the thread stop before its next instruction.
  explicit Tracee(int thread);
  Tracee(const Tracee&) = delete;
  /// Lets it go on, with no tracer.
  ~Tracee();

  /// False, with errno set by the constructor, if we may not trace it.
  explicit operator bool() const { return attached_; }

  /// Waits for the stop, so a trapped call of the thread must have been answered. Returns false,
  /// with errno set, if the thread has ended or has no such address.
  bool write(std::uint64_t to, std::string_view bytes);

 private:
  void await_stop();

  int thread_;
  bool attached_;
  bool awaited_ = false;
  int signal_ = 0;  // One that it stopped for, and is still to get.
};

}  // namespace camsim
