#include "sim/host/clock/census.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>

#include "sim/base/text.hpp"
#include "sim/host/system/process_memory.hpp"

namespace camsim {
namespace {

bool is_our_stream(int thread, int fd, int stream) {
  struct stat theirs {};
  struct stat ours {};
  return stat(fmt::format("/proc/{}/fd/{}", thread, fd).c_str(), &theirs) == 0 &&
         fstat(stream, &ours) == 0 && is_same_file(theirs, ours);
}

/// A process is a zombie a moment before its parent is woken, and this call waits for that moment.
void await_parents_waking(int zombie) {
  siginfo_t ignored{};
  waitid(P_PID, zombie, &ignored, WEXITED | WNOHANG | WNOWAIT);
}

/// In that thread's memory; 0 if it cannot be read.
std::uint64_t word_at(int thread, std::uint64_t address) {
  std::uint64_t word = 0;
  read_memory(thread, address, &word, sizeof word);
  return word;
}

}  // namespace

Census::Census(CallListener& listener, int first_process)
    : listener_(listener),
      strangers_(own_descendants()),
      last_number_file_(open("/proc/sys/kernel/ns_last_pid", O_RDONLY | O_CLOEXEC)) {
  if (!last_number_file_)
    last_number_file_ = Descriptor(open("/proc/loadavg", O_RDONLY | O_CLOEXEC));
  strangers_.erase(first_process);
  strangers_.insert(getpid());
  discover();
}

// Listing all of /proc takes milliseconds, so we look only at the numbers that are new.
void Census::list_candidates() {
  char text[128] = {};
  std::ignore = pread(last_number_file_.get(), text, sizeof text - 1, 0);
  const int last = std::atoi(text + (std::string_view(text).rfind(' ') + 1));
  const int before = std::exchange(last_number_, last);
  constexpr int most_candidates = 512;
  if (last > 0 && before > 0 && last >= before && last - before < most_candidates) {
    for (int number = before + 1; number <= last; ++number) candidates_.insert(number);
    if (candidates_.size() < most_candidates) return;
  }
  // Those that are being made at this moment are not in the listing.
  candidates_.clear();
  for (int number = std::max(last - 64, 1); number <= last; ++number) candidates_.insert(number);
  for (const int process : own_descendants()) {
    for (const int thread : numbers_in(fmt::format("/proc/{}/task", process))) {
      const std::optional<ThreadStatus> status = ThreadStatus::of(thread);
      if (status && !strangers_.contains(process)) threads_.emplace(thread, Thread{*status});
    }
  }
}

/// Returns false if there is no such thread, or none yet.
bool Census::adopt(int thread) {
  const std::optional<ThreadStatus> status = ThreadStatus::of(thread);
  if (!status) return false;
  if (!strangers_.contains(status->process) &&
      (status->parent == getpid() || knows(status->parent) || knows(status->process))) {
    threads_.emplace(thread, Thread{*status});
  }
  return true;
}

bool Census::discover() {
  const std::size_t before = threads_.size();
  list_candidates();
  std::erase_if(candidates_, [this](int thread) { return adopt(thread); });
  return threads_.size() != before;
}

/// A fork that waits for a lock shows the same state and call as a vfork that waits for its child.
bool Census::waits_for_vfork(int thread, const BlockedCall& call) const {
  std::uint64_t flags = 0;
  if (call.number == SCMP_SYS(vfork)) flags = CLONE_VFORK;
  if (call.number == SCMP_SYS(clone)) flags = call.argument;
  if (call.number == SCMP_SYS(clone3)) flags = word_at(thread, call.argument);
  const int process = threads_.at(thread).status.process;
  return (flags & CLONE_VFORK) != 0 && std::ranges::any_of(threads_, [process](const auto& other) {
           return other.second.status.parent == process;
         });
}

/// Its state does not tell: a thread shows as sleeping while it still runs, as all through the
/// reaping of a child. The file of its call says when it has really left the processor.
bool Census::is_waiting(int thread, Thread& known) const {
  const char state = known.status.state;
  known.reads_input = false;
  if (state == 'Z') return true;
  const std::string text = proc_file(thread, "syscall");
  if (text.starts_with("running")) return false;
  char* rest = nullptr;
  const BlockedCall call{std::strtol(text.c_str(), &rest, 10), std::strtoull(rest, nullptr, 16)};
  if (state == 'D') return waits_for_vfork(thread, call);
  if (state != 'S' || text.empty()) return true;
  const auto fd = static_cast<int>(call.argument);
  known.reads_input = call.number == SCMP_SYS(read) && is_our_stream(thread, fd, STDIN_FILENO);
  // How fast our output is read must not change the run.
  return !((call.number == SCMP_SYS(write) || call.number == SCMP_SYS(writev)) &&
           (is_our_stream(thread, fd, STDOUT_FILENO) || is_our_stream(thread, fd, STDERR_FILENO)));
}

// One that waits now, and has not left a processor since the last look, has waited ever since.
// That holds only if its switches are counted last.
Census::Finding Census::look_at(int thread, Thread& known, bool is_exempt) const {
  const bool was_at_rest = std::exchange(known.at_rest, false);
  const bool waits = was_at_rest && !is_exempt && is_waiting(thread, known);
  const std::optional<ThreadStatus> status = ThreadStatus::of(thread);
  if (!status) return Finding::gone;
  const ThreadStatus before = std::exchange(known.status, *status);
  if (is_exempt) return Finding::waits;
  if (status->state == 'R' || status->state == 'X') return Finding::works;
  known.at_rest = true;
  if (was_at_rest && before.state == status->state && before.switches == status->switches)
    return waits ? Finding::waits : Finding::works;
  if (status->state == 'Z') await_parents_waking(thread);
  return Finding::may_wait;
}

bool Census::newest_runs(const std::set<int>& excused) const {
  const int newest = threads_.rbegin()->first;
  const std::optional<ThreadStatus> status = ThreadStatus::of(newest);
  return status && status->state == 'R' && !excused.contains(newest) && !listener_.holds(newest);
}

// Threads are seen one after another, and one may wake another that we have already seen. So a
// round counts only if nobody has run since the round before it.
Census::Result Census::take(const std::set<int>& excused) {
  for (int round = 0; round < 4; ++round) {
    bool changed = discover();
    if (is_large() && newest_runs(excused)) return {};
    Result result{.all_wait = true, .ended = true};
    for (auto entry = threads_.begin(); entry != threads_.end();) {
      auto& [thread, known] = *entry;
      const bool is_held = listener_.holds(thread);
      const Finding finding = look_at(thread, known, is_held || excused.contains(thread));
      if (finding == Finding::works) return {};
      changed = changed || finding != Finding::waits;
      if (finding == Finding::gone) {
        listener_.forget(thread);
        entry = threads_.erase(entry);
        continue;
      }
      ++entry;
      const ThreadStatus& status = known.status;
      result.ended = result.ended && status.state == 'Z';
      if (is_held) {
        if (status.state == 'R' && status.deliverable() != 0) return {};
        result.signalled = result.signalled || status.deliverable() != 0;
      } else if (!excused.contains(thread)) {
        result.debugged = result.debugged || status.state == 't';
        result.signalled = result.signalled || status.state == 'T';
        result.reads_input = result.reads_input || known.reads_input;
      }
    }
    if (changed) continue;
    if (excused.empty()) candidates_.clear();  // None of ours is in the middle of making a thread.
    return result;
  }
  return {};
}

bool Census::serves_debugger(int thread) const {
  for (auto one = threads_.find(thread); one != threads_.end() && one->second.status.tracer == 0;
       one = threads_.find(one->second.status.parent)) {
    const auto is_stopped_by_it = [&](const auto& other) {
      const auto tracer = threads_.find(other.second.status.tracer);
      return other.second.status.state == 't' && tracer != threads_.end() &&
             tracer->second.status.process == one->second.status.process;
    };
    if (std::ranges::any_of(threads_, is_stopped_by_it)) return true;
  }
  return false;
}

double Census::processor_seconds() const {
  constexpr std::size_t first_time = 11, times = 4;  // Counted from after the name.
  double ticks = 0;
  for (const auto& [thread, known] : threads_) {
    if (thread != known.status.process) continue;
    const std::string text = proc_file(thread, "stat");
    const std::vector<std::string> words = split(text.substr(text.rfind(')') + 1), " ");
    for (std::size_t n = first_time; n < std::min(first_time + times, words.size()); ++n)
      ticks += std::atof(words[n].c_str());
  }
  return ticks / static_cast<double>(sysconf(_SC_CLK_TCK));
}

}  // namespace camsim
