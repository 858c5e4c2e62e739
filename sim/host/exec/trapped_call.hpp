// A system call of another process, which waits until we answer it.
#pragma once

#include <linux/seccomp.h>

#include <cerrno>
#include <memory>
#include <optional>
#include <string>

#include "sim/base/descriptor.hpp"

namespace camsim {

/// Thrown by a handler to fail the call with this errno.
struct CallFailure {
  int error;
};

class TrappedCall {
 public:
  TrappedCall(std::shared_ptr<const Descriptor> listener, const seccomp_notif& notice)
      : listener_(std::move(listener)), notice_(notice) {}

  int number() const { return notice_.data.nr; }
  int pid() const { return static_cast<int>(notice_.pid); }
  std::uint64_t argument(int index) const { return notice_.data.args[index]; }

  /// These throw a CallFailure of EFAULT for a bad pointer.
  void copy_in(std::uint64_t from, void* to, std::size_t size) const;
  void copy_out(std::uint64_t to, const void* from, std::size_t size) const;

  template <typename T>
  T fetch(std::uint64_t from) const {
    T value{};
    copy_in(from, &value, sizeof value);
    return value;
  }
  template <typename T>
  void store(std::uint64_t to, const T& value) const {
    copy_out(to, &value, sizeof value);
  }

  /// Empty if it cannot be read, or is longer than any of ours.
  std::string path(std::uint64_t from) const;

  /// Where /proc shows one of the caller's descriptors, or AT_FDCWD.
  std::string descriptor_path(int fd) const;

  /// Answers with what `work` returns, or with the CallFailure that it throws.
  template <typename Work>
  void answer_with(Work work) const {
    try {
      succeed(work());
    } catch (const CallFailure& failure) {
      refuse(failure.error);
    }
  }

  void succeed(std::int64_t result) const { respond(result, 0, 0); }
  void refuse(int error) const { respond(0, -error, 0); }
  void leave_to_kernel() const { respond(0, 0, SECCOMP_USER_NOTIF_FLAG_CONTINUE); }

  /// What answers the call later, given an errno or 0.
  auto conclusion() const {
    return [call = *this](int error) { call.respond(0, -error, 0); };
  }

  /// Gives the caller a copy of our descriptor, under `number` if given. Returns its number, or -1.
  int give(int fd, std::optional<int> number, bool close_on_exec) const;
  /// Likewise under any number, and throws a CallFailure.
  int give_any(int fd, bool close_on_exec) const;

 private:
  void respond(std::int64_t result, int error, unsigned flags) const;

  std::shared_ptr<const Descriptor> listener_;
  seccomp_notif notice_;
};

}  // namespace camsim
