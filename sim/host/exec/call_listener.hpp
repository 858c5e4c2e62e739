// The kernel's end of a seccomp filter, where trapped calls arrive and are answered.
#pragma once

#include <chrono>
#include <functional>
#include <map>

#include "sim/host/exec/trapped_call.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class CallListener : public CallChannel, public std::enable_shared_from_this<CallListener> {
 public:
  explicit CallListener(Descriptor listener);

  /// Whether the kernel can give a caller a descriptor (Linux 5.9).
  static bool can_give_descriptors(const Descriptor& listener);

  int fd() const { return listener_.get(); }
  std::optional<TrappedCall> receive(std::chrono::microseconds patience);
  bool has_call() const;
  /// Every process under the filter has ended.
  bool deserted() const;

  /// This thread waits for an answer.
  bool holds(int thread) const;
  void forget(int thread) { unanswered_.erase(thread); }
  std::uint64_t answers() const { return answers_; }

  /// Told of a thread whose memory we may not reach.
  std::function<void(int thread)> on_denial;

  bool read(const seccomp_notif& call, std::uint64_t from, void* to, std::size_t size) override;
  bool write(const seccomp_notif& call, std::uint64_t to, const void* from,
             std::size_t size) override;
  int give(const seccomp_notif_addfd& request) override;
  bool is_unanswered(const seccomp_notif& call) override;
  void respond(const seccomp_notif& call, const seccomp_notif_resp& response) override;

 private:
  bool shows(short event) const;
  bool is_valid(std::uint64_t id) const;
  void note_failed_copy(const seccomp_notif& call) const;

  Descriptor listener_;
  std::map<int, std::uint64_t> unanswered_;  // The call's id, by thread.
  std::uint64_t answers_ = 0;
};

}  // namespace camsim
