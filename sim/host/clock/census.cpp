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

/// Of threads whose files in /proc stay open.
constexpr std::size_t most_kept = 64;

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

/// A file system on the network, or in user space, lets a thread sleep as if it waited for a pipe.
bool waits_for_disk(const Census::Sleeper& sleeper) {
  constexpr long page_fault = -1;
  const auto is_one_of = [&](std::initializer_list<long> calls) {
    return std::ranges::count(calls, sleeper.call) > 0;
  };
  if (is_one_of({page_fault, SCMP_SYS(newfstatat), SCMP_SYS(statx), SCMP_SYS(getdents64),
                 SCMP_SYS(fsync), SCMP_SYS(fdatasync), SCMP_SYS(msync), SCMP_SYS(pread64),
                 SCMP_SYS(pwrite64), SCMP_SYS(io_getevents), SCMP_SYS(io_pgetevents)})) {
    return true;
  }
  if (is_one_of({SCMP_SYS(read), SCMP_SYS(readv), SCMP_SYS(write), SCMP_SYS(writev)})) {
    const auto file = descriptor_status(sleeper.thread, static_cast<int>(sleeper.argument));
    return file && (S_ISREG(file->st_mode) || S_ISBLK(file->st_mode));
  }
  if (!is_one_of({SCMP_SYS(open), SCMP_SYS(openat), SCMP_SYS(close)})) return false;
  const std::string place = proc_file(sleeper.thread, "wchan");
  return place.starts_with("request_wait_answer") || place.starts_with("p9_client_");
}

/// Much quicker than `own_descendants`, which reads the status of every process. Says no if Linux
/// was built without the lists of children.
bool is_known_as_only_child(int child) {
  std::string children;
  for (const int thread : numbers_in("/proc/self/task"))
    children += proc_file(getpid(), fmt::format("task/{}/children", thread));
  return children == fmt::format("{} ", child);
}

/// The number that Linux gave to the last new thread, or 0.
int last_number_in(const Descriptor& file) {
  char text[128] = {};
  std::ignore = pread(file.get(), text, sizeof text - 1, 0);
  return std::atoi(text + (std::string_view(text).rfind(' ') + 1));
}

}  // namespace

bool is_our_stream(int thread, int fd, int stream) {
  const std::optional<struct stat> theirs = descriptor_status(thread, fd);
  struct stat ours {};
  return theirs && fstat(stream, &ours) == 0 && is_same_file(*theirs, ours);
}

Census::Census(CallListener& listener, Interruptions& interruptions, int first_process)
    : listener_(listener),
      interruptions_(interruptions),
      strangers_(is_known_as_only_child(first_process) ? std::set<int>() : own_descendants()),
      last_number_file_(open("/proc/sys/kernel/ns_last_pid", O_RDONLY | O_CLOEXEC)) {
  if (!last_number_file_)
    last_number_file_ = Descriptor(open("/proc/loadavg", O_RDONLY | O_CLOEXEC));
  strangers_.erase(first_process);
  strangers_.insert(getpid());
  // The program has not been let go yet, so it is one thread.
  last_number_ = last_number_in(last_number_file_);
  adopt(first_process);
  listener_.on_answer = [this](int thread) {
    have_all_waited_ = false;
    if (threads_.contains(thread)) unheld_.insert(thread);
  };
}

void Census::add(int thread, const ThreadStatus& status) {
  if (!threads_.emplace(thread, Thread{status}).second) return;
  processes_[status.process].threads.insert(thread);
  unheld_.insert(thread);
}

void Census::remove(int thread) {
  const auto process = processes_.find(threads_.at(thread).status.process);
  process->second.threads.erase(thread);
  if (process->second.threads.empty()) processes_.erase(process);
  threads_.erase(thread);
  unheld_.erase(thread);
  if (files_thread_ == thread) files_thread_ = 0;
  listener_.forget(thread);
  on_end(thread);
}

void Census::note_call(int thread) {
  have_all_waited_ = false;
  if (!threads_.contains(thread)) {
    const std::optional<ThreadStatus> status = ThreadStatus::of(thread);
    if (!status) return;
    add(thread, *status);
  }
  has_just_called_ = threads_.size() == 1;
  Thread& known = threads_.at(thread);
  known.at_rest = false;
  if (threads_.size() > most_kept && thread != known.status.process) known = {known.status};
  unheld_.erase(thread);
}

// Listing all of /proc takes milliseconds, so we look only at the numbers that are new.
void Census::list_candidates() {
  const int last = last_number_in(last_number_file_);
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
      if (status && !strangers_.contains(process)) add(thread, *status);
    }
  }
}

/// Returns false if there is no such thread, or none yet.
bool Census::adopt(int thread) {
  if (threads_.contains(thread)) return true;
  const std::optional<ThreadStatus> status = ThreadStatus::of(thread);
  if (!status) return false;
  if (!strangers_.contains(status->process) &&
      (status->parent == getpid() || processes_.contains(status->parent) ||
       processes_.contains(status->process))) {
    add(thread, *status);
  }
  return true;
}

bool Census::discover() {
  const std::size_t before = threads_.size();
  list_candidates();
  std::erase_if(candidates_, [this](int thread) { return adopt(thread); });
  return threads_.size() != before;
}

std::vector<int> Census::processes() const {
  std::vector<int> numbers;
  numbers.reserve(processes_.size());
  for (const auto& [number, process] : processes_) numbers.push_back(number);
  return numbers;
}

int Census::process_of(int thread) const {
  const auto found = threads_.find(thread);
  return found == threads_.end() ? 0 : found->second.status.process;
}

const ForeignFiles& Census::files_of(int thread) {
  if (std::exchange(files_thread_, thread) != thread) files_.emplace(thread);
  return *files_;
}

// Opening costs as much as reading, but a thousand threads must not use up our descriptors.
std::string Census::read_of(int thread, std::string_view name, Descriptor& kept) const {
  if (std::string text = kept ? proc_text(kept) : ""; !text.empty()) return text;
  kept = open_proc_file(thread, name);
  std::string text = proc_text(kept);
  const bool is_first = thread == process_of(thread) && processes_.size() <= most_kept;
  const bool is_often_read = unheld_.size() <= most_kept && unheld_.contains(thread);
  if (threads_.size() > most_kept && !is_first && !is_often_read) kept.close();
  return text;
}

std::optional<ThreadStatus> Census::status_of(int thread, Thread& known) const {
  return ThreadStatus::parse(read_of(thread, "status", known.status_file));
}

/// A fork that waits for a lock shows the same state and call as a vfork that waits for its child.
bool Census::waits_for_vfork(const Sleeper& sleeper) const {
  std::uint64_t flags = 0;
  if (sleeper.call == SCMP_SYS(vfork)) flags = CLONE_VFORK;
  if (sleeper.call == SCMP_SYS(clone)) flags = sleeper.argument;
  if (sleeper.call == SCMP_SYS(clone3)) flags = word_at(sleeper.thread, sleeper.argument);
  const int process = process_of(sleeper.thread);
  return (flags & CLONE_VFORK) != 0 && std::ranges::any_of(threads_, [process](const auto& other) {
           return other.second.status.parent == process;
         });
}

/// Its state does not tell: a thread shows as sleeping while it still runs, as all through the
/// reaping of a child. The file of its call says when it has really left the processor.
std::optional<Census::Rest> Census::rest_of(int thread, Thread& known) const {
  const char state = known.status.state;
  if (state == 'Z') return Rest{};
  Rest rest{read_of(thread, "syscall", known.call_file),
            read_of(thread, "schedstat", known.runs_file)};
  if (rest.call.starts_with("running")) return std::nullopt;
  if (known.rest && known.rest->call == rest.call && known.rest->runs == rest.runs)
    return known.rest;
  char* arguments = nullptr;
  const Sleeper sleeper{thread, std::strtol(rest.call.c_str(), &arguments, 10),
                        std::strtoull(arguments, nullptr, 16), known.status.switches};
  if (state == 'D' && !waits_for_vfork(sleeper)) return std::nullopt;
  if (state != 'S' || rest.call.empty()) return rest;
  const auto fd = static_cast<int>(sleeper.argument);
  // How fast our output is read must not change the run.
  const bool prints =
      (sleeper.call == SCMP_SYS(write) || sleeper.call == SCMP_SYS(writev)) &&
      (is_our_stream(thread, fd, STDOUT_FILENO) || is_our_stream(thread, fd, STDERR_FILENO));
  if (prints || waits_for_disk(sleeper)) return std::nullopt;
  rest.sleeper = sleeper;
  rest.reads_input = sleeper.call == SCMP_SYS(read) && is_our_stream(thread, fd, STDIN_FILENO);
  return rest;
}

/// Returns nothing if the thread is as it was at the last look, and was at rest then.
std::optional<Census::Finding> Census::change_of(int thread, Thread& known) const {
  const bool was_at_rest = std::exchange(known.at_rest, false);
  const std::optional<ThreadStatus> status = status_of(thread, known);
  if (!status || status->process != known.status.process) return Finding::gone;
  const ThreadStatus earlier = std::exchange(known.status, *status);
  known.at_rest = status->state != 'R' && status->state != 'X';
  if (was_at_rest && known.at_rest && earlier.state == status->state &&
      earlier.switches == status->switches) {
    return std::nullopt;
  }
  known.rest.reset();
  if (status->state == 'Z') await_parents_waking(thread);
  return known.at_rest ? Finding::may_wait : Finding::works;
}

// The order matters. Only the state shows a thread that is being woken on another processor. Only
// the file of its call shows one that has yet to leave its processor. And only a count of its runs,
// taken last, shows that it has not run in between; some kernels have that only in the status.
Census::Finding Census::look_at(int thread, Thread& known) const {
  if (const std::optional<Finding> change = change_of(thread, known)) return *change;
  const std::optional<Rest> before = std::exchange(known.rest, rest_of(thread, known));
  if (!known.rest) return Finding::works;
  const bool has_runs = known.rest->runs.find_first_of("123456789") != std::string::npos;
  if (has_runs && before && before->runs == known.rest->runs) return Finding::waits;
  return change_of(thread, known).value_or(Finding::waits);
}

/// Returns whether the program is one thread, which nothing can have signalled since its call.
bool Census::is_left_alone() const {
  return has_just_called_ && threads_.size() == 1 &&
         (threads_.begin()->second.status.caught & signal_bit(SIGIO)) == 0;
}

/// Returns false if a signal is about to wake or to kill a thread that we hold.
bool Census::stays_held(int thread) {
  Thread& known = threads_.at(thread);
  const std::optional<ThreadStatus> status = status_of(thread, known);
  if (!status || (status->state != 'S' && !listener_.holds(thread)))
    return unheld_.insert(thread), false;
  known.status = *status;
  if (status->state == 'R') return status->deliverable() == 0;
  return !interruptions_.deliver(thread, *status);
}

// Of many threads, one speaks for all: whatever stops or kills the process wakes it too, and a
// signal for another shows in the count of those that are queued. Other programs of the same user
// add to that count, so it is trusted only once it has been steady.
bool Census::stay_held(Process& process) {
  constexpr std::size_t few_threads = 4;
  constexpr int steady = 8;
  const auto is_held = [this](int thread) { return !unheld_.contains(thread); };
  const auto first = std::ranges::find_if(process.threads, is_held);
  if (first == process.threads.end()) return true;
  if (!stays_held(*first)) return false;
  const ThreadStatus& witness = threads_.at(*first).status;
  const bool is_calm = witness.state != 'D' && (witness.pending | witness.shared) == 0;
  const bool is_usual = witness.queued == process.queued_elsewhere && process.same_counts >= steady;
  if (process.threads.size() > few_threads && is_calm && (witness.queued == 0 || is_usual))
    return true;

  bool any_pending = !is_calm;
  for (const int thread : process.threads) {
    if (thread != *first && is_held(thread) && !stays_held(thread)) return false;
    any_pending = any_pending || threads_.at(thread).status.pending != 0;
  }
  const bool is_same = std::exchange(process.queued_elsewhere, witness.queued) == witness.queued;
  process.same_counts = is_same && !any_pending ? std::min(process.same_counts + 1, steady) : 0;
  return true;
}

// Threads are seen one after another, and one may wake another that we have already seen. So a
// round counts only if nobody has run since the round before it.
Census::Result Census::take() {
  have_all_waited_ = false;
  for (int round = 0; round < 4; ++round) {
    bool changed = discover();
    Result result{
        .all_wait = true, .stirred = round > 0, .ended = threads_.size() == unheld_.size()};
    sleepers_.clear();
    // The newest is the likeliest to be running.
    for (const int thread : std::vector(unheld_.rbegin(), unheld_.rend())) {
      Thread& known = threads_.at(thread);
      const Finding finding = look_at(thread, known);
      if (finding != Finding::waits) changed = may_have_called_ = true;
      if (finding == Finding::works) return {};
      if (finding == Finding::gone) remove(thread);
      if (finding != Finding::waits) continue;
      if (known.rest->sleeper) sleepers_.push_back(*known.rest->sleeper);
      result.reads_input = result.reads_input || known.rest->reads_input;
      result.ended = result.ended && known.status.state == 'Z';
      result.debugged = result.debugged || known.status.state == 't';
      result.traced = result.traced || known.status.tracer != 0;
    }
    if (changed) continue;
    // A thread that seems to wait may have made a call that we have yet to receive.
    if (may_have_called_ && listener_.has_call()) return {};
    may_have_called_ = false;
    const bool is_alone = round == 0 && candidates_.empty() && is_left_alone();
    has_just_called_ = false;
    for (auto& [number, process] : processes_) {
      if (!is_alone && !stay_held(process)) return {};
      result.traced = result.traced || threads_.at(*process.threads.begin()).status.tracer != 0;
    }
    candidates_.clear();  // None of ours is in the middle of making a thread.
    have_all_waited_ = true;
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
  for (const auto& [number, process] : processes_) {
    const std::string text = proc_file(number, "stat");
    const std::vector<std::string> words = split(text.substr(text.rfind(')') + 1), " ");
    for (std::size_t n = first_time; n < std::min(first_time + times, words.size()); ++n)
      ticks += std::atof(words[n].c_str());
  }
  return ticks / static_cast<double>(sysconf(_SC_CLK_TCK));
}

}  // namespace camsim
