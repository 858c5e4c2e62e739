// We look at the program's own open files, and answer for the kernel. If we let it finish the call,
// another thread could take the event first, and the wait would go on in real time.
#include <poll.h>
#include <sys/epoll.h>

#include <cinttypes>
#include <climits>

#include "sim/base/text.hpp"
#include "sim/host/clock/waiting_calls.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

constexpr std::size_t most_polled = 1 << 20;

/// Those that are pending and blocked. A signalfd shows them only to the thread that has them.
std::uint64_t waiting_signals(const TrappedCall& call) {
  const std::optional<ThreadStatus> status = ThreadStatus::of(call.pid());
  return status ? (status->pending | status->shared) & status->blocked : 0;
}

bool signalfd_shows(const TrappedCall& call, int fd, std::uint64_t signals) {
  return signals != 0 &&
         (proc_number(descriptor_details(call.pid(), fd), "sigmask", 16) & signals) != 0;
}

bool is_device_pipe_or_socket(const Descriptor& file) {
  struct stat status {};
  return fstat(file.get(), &status) == 0 &&
         (S_ISCHR(status.st_mode) || S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
}

/// One call's descriptors.
class PollSet {
 public:
  virtual ~PollSet() = default;

  virtual bool may_have_signalfd() const { return true; }
  /// Returns how many are ready.
  virtual int look(std::uint64_t signals) = 0;
  /// Gives the caller what was last seen.
  virtual void hand_over() const = 0;
};

class PolledFiles : public PollSet {
 public:
  explicit PolledFiles(TrappedCall call) : call_(std::move(call)) {}

  bool may_have_signalfd() const override {
    return std::ranges::any_of(
        copies_, [](const Descriptor& file) { return file && !is_device_pipe_or_socket(file); });
  }

 protected:
  /// Returns false if one is not open.
  bool copy_files() {
    const ForeignFiles files(call_.pid());
    bool all_open = true;
    for (const pollfd& asked : theirs_) {
      copies_.push_back(asked.fd < 0 ? Descriptor() : files.copy(asked.fd));
      all_open = all_open && (asked.fd < 0 || copies_.back());
    }
    return all_open;
  }

  void poll_files(std::uint64_t signals) {
    std::vector<pollfd> ours = theirs_;
    for (std::size_t n = 0; n < ours.size(); ++n) ours[n].fd = copies_[n].get();
    TEMP_FAILURE_RETRY(poll(ours.data(), ours.size(), 0));
    for (std::size_t n = 0; n < ours.size(); ++n) {
      pollfd& file = theirs_[n];
      file.revents = file.fd >= 0 && !copies_[n] ? short{POLLNVAL} : ours[n].revents;
      if (signalfd_shows(call_, file.fd, signals)) file.revents |= file.events & POLLIN;
    }
  }

  TrappedCall call_;
  std::vector<pollfd> theirs_;

 private:
  std::vector<Descriptor> copies_;
};

class PollCall : public PolledFiles {
 public:
  explicit PollCall(const TrappedCall& call) : PolledFiles(call) {
    if (static_cast<unsigned>(call.argument(1)) > most_polled) throw CallFailure{EINVAL};
    theirs_.resize(static_cast<unsigned>(call.argument(1)));
    call.copy_in(call.argument(0), theirs_.data(), theirs_.size() * sizeof(pollfd));
    copy_files();
  }

  int look(std::uint64_t signals) override {
    poll_files(signals);
    return static_cast<int>(
        std::ranges::count_if(theirs_, [](const pollfd& file) { return file.revents != 0; }));
  }

  void hand_over() const override {
    call_.copy_out(call_.argument(0), theirs_.data(), theirs_.size() * sizeof(pollfd));
  }
};

class SelectCall : public PolledFiles {
 public:
  explicit SelectCall(const TrappedCall& call) : PolledFiles(call) {
    if (call.int_argument(0) < 0) throw CallFailure{EINVAL};
    // The kernel looks no further than its table of descriptors goes, and programs rely on that.
    std::size_t count = call.int_argument(0);
    if (count > FD_SETSIZE)
      count = std::min<std::size_t>(count, proc_number(proc_file(call.pid(), "status"), "FDSize"));
    for (int set = 0; set < 3; ++set) {
      if (call.argument(1 + set) == 0) continue;
      sets_[set].resize((count + 63) / 64);
      call.copy_in(call.argument(1 + set), sets_[set].data(), sets_[set].size() * 8);
    }
    for (std::size_t fd = 0; fd < count; ++fd) {
      short events = 0;
      for (int set = 0; set < 3; ++set) {
        if (!sets_[set].empty() && (sets_[set][fd / 64] >> fd % 64 & 1) != 0) events |= asks[set];
      }
      if (events != 0) theirs_.push_back({static_cast<int>(fd), events, 0});
    }
    if (!copy_files()) throw CallFailure{EBADF};
  }

  int look(std::uint64_t signals) override {
    poll_files(signals);
    int ready = 0;
    for (int set = 0; set < 3; ++set) {
      std::ranges::fill(sets_[set], 0);
      for (const pollfd& file : theirs_) {
        if ((file.events & asks[set]) == 0 || (file.revents & satisfies[set]) == 0) continue;
        sets_[set][file.fd / 64] |= std::uint64_t{1} << file.fd % 64;
        ++ready;
      }
    }
    return ready;
  }

  void hand_over() const override {
    for (int set = 0; set < 3; ++set)
      call_.copy_out(call_.argument(1 + set), sets_[set].data(), sets_[set].size() * 8);
  }

 private:
  static constexpr short asks[] = {POLLIN, POLLOUT, POLLPRI};
  static constexpr short satisfies[] = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI};

  std::vector<std::uint64_t> sets_[3];
};

class EpollCall : public PollSet {
 public:
  explicit EpollCall(const TrappedCall& call)
      : call_(call), epoll_(ForeignFiles(call.pid()).copy(call.int_argument(0))) {
    // Where the caller is closed to us, this reports it. The wait would only say EBADF.
    if (!epoll_ && errno == EPERM) call.fetch<epoll_event>(call.argument(1));
    if (call.int_argument(2) <= 0) throw CallFailure{EINVAL};
    events_.resize(std::min(call.int_argument(2), 1024));
  }

  int look(std::uint64_t signals) override {
    count_ = 0;
    if (signals != 0) find_signalfds(signals);
    if (count_ == 0)
      count_ = epoll_wait(epoll_.get(), events_.data(), static_cast<int>(events_.size()), 0);
    if (count_ < 0) throw CallFailure{errno};
    return count_;
  }

  void hand_over() const override {
    call_.copy_out(call_.argument(1), events_.data(), count_ * sizeof(epoll_event));
  }

 private:
  void find_signalfds(std::uint64_t signals) {
    for (const std::string& line :
         split(descriptor_details(call_.pid(), call_.int_argument(0)), "\n")) {
      int fd = -1;
      unsigned wanted = 0;
      std::uint64_t data = 0;
      if (std::sscanf(line.c_str(), "tfd: %d events: %x data: %" SCNx64, &fd, &wanted, &data) ==
              3 &&
          (wanted & EPOLLIN) != 0 && count_ < std::ssize(events_) &&
          signalfd_shows(call_, fd, signals)) {
        events_[count_++] = {EPOLLIN, {.u64 = data}};
      }
    }
  }

  TrappedCall call_;
  Descriptor epoll_;
  std::vector<epoll_event> events_;
  int count_ = 0;
};

/// Where a call has its timeout and its signal mask.
struct PollForm {
  enum Unit { milliseconds, microseconds, nanoseconds };

  int call;
  int timeout;
  Unit unit;
  int mask = -1;
  bool tells_rest = false;
};

constexpr int epoll_pwait2_call = 441;  // On every architecture; libseccomp may lack the name.
constexpr PollForm poll_forms[] = {{SCMP_SYS(poll), 2, PollForm::milliseconds},
                                   {SCMP_SYS(ppoll), 2, PollForm::nanoseconds, 3, true},
                                   {SCMP_SYS(select), 4, PollForm::microseconds, -1, true},
                                   {SCMP_SYS(pselect6), 4, PollForm::nanoseconds, 5, true},
                                   {SCMP_SYS(epoll_wait), 3, PollForm::milliseconds},
                                   {SCMP_SYS(epoll_pwait), 3, PollForm::milliseconds, 4},
                                   {epoll_pwait2_call, 3, PollForm::nanoseconds, 4}};

Time timeout_of(const TrappedCall& call, const PollForm& form) {
  if (form.unit == PollForm::milliseconds) return 1ms * call.int_argument(form.timeout);
  const std::uint64_t at = call.argument(form.timeout);
  if (form.unit == PollForm::nanoseconds) return to_time(call.fetch<timespec>(at));
  // select alone takes more than a million microseconds.
  const auto asked = call.fetch<timeval>(at);
  const std::int64_t carried = asked.tv_usec / std::micro::den;
  return to_time(
      timeval{std::min(asked.tv_sec, LONG_MAX / 2) + carried, asked.tv_usec % std::micro::den});
}

std::optional<std::uint64_t> mask_of_call(const TrappedCall& call, const PollForm& form) {
  std::uint64_t at = form.mask < 0 ? 0 : call.argument(form.mask);
  if (at != 0 && form.call == SCMP_SYS(pselect6)) at = call.fetch<std::uint64_t>(at);
  return at == 0 ? std::nullopt : std::optional(call.fetch<std::uint64_t>(at));
}

std::shared_ptr<PollSet> poll_set_of(const TrappedCall& call) {
  if (call.is_one_of({SCMP_SYS(poll), SCMP_SYS(ppoll)})) return std::make_shared<PollCall>(call);
  if (call.is_one_of({SCMP_SYS(select), SCMP_SYS(pselect6)}))
    return std::make_shared<SelectCall>(call);
  return std::make_shared<EpollCall>(call);
}

}  // namespace

std::vector<Trap> poll_traps() {
  std::vector<Trap> traps;
  for (const PollForm& form : poll_forms) {
    traps.push_back({form.call,
                     {form.unit == PollForm::milliseconds ? argument_has(form.timeout, 1U << 31, 0)
                                                          : argument_is_not_null(form.timeout)}});
  }
  return traps;
}

std::optional<TimedWaits::Wait> poll_wait(const TrappedCall& call, const SharedClock& clock) {
  const PollForm& form = *std::ranges::find(poll_forms, call.number(), &PollForm::call);
  const Time timeout = timeout_of(call, form);
  if (timeout == Time{}) return std::nullopt;
  const std::optional<std::uint64_t> mask = mask_of_call(call, form);
  const std::shared_ptr<PollSet> files = poll_set_of(call);

  const auto note_rest = [=, &form](Time left) {
    if (!form.tells_rest || timeout == never) return;
    const std::uint64_t at = call.argument(form.timeout);
    try {
      form.unit == PollForm::nanoseconds ? call.store(at, to_timespec(left))
                                         : call.store(at, to_timeval(left));
    } catch (const CallFailure&) {  // Linux lets it be in memory that cannot be written.
    }
  };
  const auto answer = [=](int ready, Time left) {
    files->hand_over();
    note_rest(left);
    call.succeed(ready);
  };
  // Reading a thread's signals costs more than all the rest of an attempt.
  const bool sees_signals = mask || files->may_have_signalfd();
  const auto attempt = [=, &clock](Time& deadline) {
    const Time left = std::max(deadline - clock.now(), Time{});
    const std::uint64_t signals = sees_signals ? waiting_signals(call) : 0;
    if (const int ready = files->look(signals); ready > 0) return answer(ready, left), true;
    // Only the kernel can run a handler under the call's own mask, and it will at once.
    return mask && (signals & ~*mask) != 0 && (note_rest(left), call.leave_to_kernel(), true);
  };
  return TimedWaits::Wait{call,      clock.after(timeout), attempt, [=] { answer(0, {}); },
                          note_rest, mask.value_or(0)};
}

}  // namespace camsim
