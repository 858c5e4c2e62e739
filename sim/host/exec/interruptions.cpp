#include "sim/host/exec/interruptions.hpp"

#include <fmt/core.h>

#include <csignal>
#include <set>

#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

template <typename Test>
bool any_thread_of(int process, Test test) {
  return std::ranges::any_of(numbers_in(fmt::format("/proc/{}/task", process)), [&](int thread) {
    const std::optional<ThreadStatus> status = ThreadStatus::of(thread);
    return status && test(*status);
  });
}

/// A thread that runs may be the one that was chosen for these signals, and about to take them.
bool may_go_elsewhere(int process, std::uint64_t signals) {
  return any_thread_of(process, [&](const ThreadStatus& other) {
    return other.state == 'R' && (signals & ~other.blocked) != 0;
  });
}

bool is_stopping(int process) {
  return any_thread_of(process, [](const ThreadStatus& other) { return other.state == 'T'; });
}

}  // namespace

Interruptions::Interruptions(EventLoop& loop)
    : ticker_(loop, std::chrono::milliseconds(10), [this] { deliver(); }) {}

void Interruptions::allow(Wait wait) {
  waits_.insert_or_assign(wait.call.pid(), std::move(wait));
  ticker_.enable(true);
}

bool Interruptions::deliver() {
  std::erase_if(waits_, [](const auto& entry) { return !entry.second.call.is_unanswered(); });
  ticker_.enable(!waits_.empty());
  std::set<int> served;
  for (const auto& [thread, wait] : waits_) {
    // A held thread sleeps as S until the kernel picks it for a signal or a stop, and then as D.
    const std::optional<ThreadStatus> status = ThreadStatus::of(thread);
    if (!status || status->state != 'D' || served.contains(status->process)) continue;
    const std::uint64_t signals = status->deliverable() & ~wait.masked;
    const bool alone = status->threads == 1;
    const bool certain = alone || (signals & status->pending) != 0;
    if (signals == 0 ? alone || !is_stopping(status->process)
                     : !certain && may_go_elsewhere(status->process, signals)) {
      continue;
    }
    const bool handled = (signals & status->caught) != 0;
    if (wait.before) wait.before(handled);
    // The program would see the kernel's code itself if the signal were another thread's.
    wait.call.refuse(handled && !certain ? EINTR : static_cast<int>(wait.restart));
    served.insert(status->process);
  }
  return !served.empty();
}

}  // namespace camsim
