// A system call of another process, which waits until we answer it.
#pragma once

#include <linux/seccomp.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <optional>
#include <string>

namespace camsim {

/// Thrown by a handler to fail the call with this errno.
struct CallFailure {
  int error;
};

/// How a trapped call reaches its caller's memory and descriptors, and sends its answer.
class CallChannel {
 public:
  virtual ~CallChannel() = default;

  /// These return whether all could be copied.
  virtual bool read(const seccomp_notif& call, std::uint64_t from, void* to, std::size_t size) = 0;
  virtual bool write(const seccomp_notif& call, std::uint64_t to, const void* from,
                     std::size_t size) = 0;
  /// Installs a descriptor in the caller. Returns its number there, or -1 with errno set.
  virtual int give(const seccomp_notif_addfd& request) = 0;
  virtual bool is_unanswered(const seccomp_notif& call) = 0;
  virtual void respond(const seccomp_notif& call, const seccomp_notif_resp& response) = 0;
};

class TrappedCall {
 public:
  TrappedCall(std::shared_ptr<CallChannel> channel, const seccomp_notif& notice)
      : channel_(std::move(channel)), notice_(notice) {}

  int number() const { return notice_.data.nr; }
  bool is_one_of(std::initializer_list<int> numbers) const {
    return std::ranges::find(numbers, number()) != numbers.end();
  }
  /// Returns the id of the calling thread.
  int pid() const { return static_cast<int>(notice_.pid); }
  std::uint64_t argument(int index) const { return notice_.data.args[index]; }
  /// Returns an argument of type int, without the upper half of its register, which may hold
  /// anything.
  int int_argument(int index) const { return static_cast<int>(argument(index)); }
  const seccomp_data& data() const { return notice_.data; }
  /// Returns a copy with another call number, to treat a 32-bit call as its native twin.
  TrappedCall renumbered(int number) const;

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

  /// Reads a path from the caller's memory. Returns nothing if it cannot be read, or is longer than
  /// the kernel allows.
  std::string path(std::uint64_t from) const;

  /// Answers with what `work` returns, or with the CallFailure that it throws.
  template <typename Work>
  void answer_with(Work work) const {
    try {
      succeed(work());
    } catch (const CallFailure& failure) {
      refuse(failure.error);
    }
  }
  /// Stores `value` in the caller's memory and answers with 0, or with EFAULT for a bad pointer.
  template <typename T>
  void answer_by_storing(std::uint64_t to, const T& value) const {
    answer_with([&] { return store(to, value), 0; });
  }

  void succeed(std::int64_t result) const { respond(result, 0, 0); }
  void refuse(int error) const { respond(0, -error, 0); }
  void leave_to_kernel() const { respond(0, 0, SECCOMP_USER_NOTIF_FLAG_CONTINUE); }
  /// Returns whether the caller is alive and still waits for the answer.
  bool is_unanswered() const { return channel_->is_unanswered(notice_); }

  /// Returns a function that answers the call later, given an errno or 0.
  auto conclusion() const {
    return [call = *this](int error) { call.respond(0, -error, 0); };
  }

  /// Gives the caller a copy of our descriptor, under `number` if given. Returns its number, or -1.
  int give(int fd, std::optional<int> number, bool close_on_exec) const;
  /// Gives the caller a copy of our descriptor under any free number, and returns that. Throws a
  /// CallFailure if it cannot.
  int give_any(int fd, bool close_on_exec) const;

 private:
  void respond(std::int64_t result, int error, unsigned flags) const {
    channel_->respond(notice_, {notice_.id, result, error, flags});
  }

  std::shared_ptr<CallChannel> channel_;
  seccomp_notif notice_;
};

}  // namespace camsim
