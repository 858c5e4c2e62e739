#include "sim/host/clock/timers.hpp"

#include <sys/eventfd.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <sys/uio.h>

#include <algorithm>
#include <climits>

#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

/// -1 if it is no eventfd.
int eventfd_id(int pid, int fd) {
  const std::string details = descriptor_details(pid, fd);
  if (details.find("eventfd-id") == details.npos) return -1;
  return static_cast<int>(proc_number(details, "eventfd-id"));
}

bool can_time(clockid_t clock) {
  return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC || clock == CLOCK_BOOTTIME;
}

/// For a periodic timer that is never to repeat.
Time finite(Time interval) { return interval == never ? Time{} : interval; }

}  // namespace

std::vector<Trap> Timers::traps() {
  std::vector<Trap> traps{{SCMP_SYS(setitimer), {argument_is(0, ITIMER_REAL)}},
                          {SCMP_SYS(getitimer), {argument_is(0, ITIMER_REAL)}}};
  for (const int call :
       {SCMP_SYS(alarm), SCMP_SYS(timer_create), SCMP_SYS(timer_settime), SCMP_SYS(timer_gettime),
        SCMP_SYS(timer_getoverrun), SCMP_SYS(timer_delete), SCMP_SYS(timerfd_create),
        SCMP_SYS(timerfd_settime), SCMP_SYS(timerfd_gettime)}) {
    traps.push_back({call});
  }
  return traps;
}

Timers::Timer* Timers::find(Timer::Kind kind, int process, int id) {
  const auto found = std::ranges::find_if(timers_, [&](const Timer& timer) {
    return timer.kind == kind && timer.process == process && timer.id == id;
  });
  return found == timers_.end() ? nullptr : &*found;
}

Time Timers::left(const Timer& timer) const {
  return timer.due == never ? Time{} : std::max<Time>(timer.due - clock_.now(), 1ns);
}

void Timers::answer(const TrappedCall& call) {
  if (call.is_one_of({SCMP_SYS(alarm), SCMP_SYS(setitimer), SCMP_SYS(getitimer)}))
    return use_alarm(call);
  if (call.number() == SCMP_SYS(timer_create)) return create_posix(call);
  if (call.number() == SCMP_SYS(timerfd_create)) return create_descriptor(call);
  Timer* timer =
      call.is_one_of({SCMP_SYS(timerfd_settime), SCMP_SYS(timerfd_gettime)})
          ? find(Timer::Kind::descriptor, 0, eventfd_id(call.pid(), call.int_argument(0)))
          : find(Timer::Kind::posix, process_of(call.pid()), call.int_argument(0));
  timer == nullptr ? call.leave_to_kernel() : use(call, *timer);
}

void Timers::use_alarm(const TrappedCall& call) {
  const int process = process_of(call.pid());
  if (process == 0) return;
  Timer* timer = find(Timer::Kind::alarm, process, 0);
  if (timer == nullptr) timer = &timers_.emplace_back(Timer{Timer::Kind::alarm, process});
  const itimerval old{to_timeval(timer->interval), to_timeval(left(*timer))};
  if (call.number() == SCMP_SYS(getitimer)) return call.answer_by_storing(call.argument(1), old);

  const bool in_seconds = call.number() == SCMP_SYS(alarm);
  itimerval wanted{{}, {in_seconds ? static_cast<unsigned>(call.argument(0)) : 0, 0}};
  if (!in_seconds && call.argument(1) != 0) wanted = call.fetch<itimerval>(call.argument(1));
  const Time delay = to_time(wanted.it_value);
  const Time interval = finite(to_time(wanted.it_interval));
  timer->due = delay == Time{} ? never : clock_.after(delay);
  timer->interval = delay == Time{} ? Time{} : interval;
  if (in_seconds) {
    // To the nearest second, but never 0 for one that was running.
    const auto [seconds, microseconds] = old.it_value;
    return call.succeed(seconds + (microseconds >= (seconds == 0 ? 1 : 500'000) ? 1 : 0));
  }
  call.argument(2) == 0 ? call.succeed(0) : call.answer_by_storing(call.argument(2), old);
}

void Timers::create_posix(const TrappedCall& call) {
  Timer timer{Timer::Kind::posix, process_of(call.pid()), ++last_id_, call.int_argument(0)};
  if (!can_time(timer.clock) && timer.clock != CLOCK_TAI) return call.leave_to_kernel();
  timer.notice = {.sigev_value = {timer.id}, .sigev_signo = SIGALRM, .sigev_notify = SIGEV_SIGNAL};
  if (call.argument(1) != 0) timer.notice = call.fetch<sigevent>(call.argument(1));
  const sigevent& notice = timer.notice;
  const bool to_thread = notice.sigev_notify == SIGEV_THREAD_ID;
  if (timer.process == 0 || (to_thread && process_of(notice._sigev_un._tid) != timer.process) ||
      (!to_thread && static_cast<unsigned>(notice.sigev_notify) > SIGEV_THREAD) ||
      (notice.sigev_notify != SIGEV_NONE &&
       (notice.sigev_signo < 1 || notice.sigev_signo >= NSIG))) {
    throw CallFailure{EINVAL};
  }
  call.store(call.argument(2), timer.id);
  timers_.push_back(std::move(timer));
  call.succeed(0);
}

void Timers::create_descriptor(const TrappedCall& call) {
  const int flags = call.int_argument(1);
  if (!can_time(call.int_argument(0)) || (flags & ~(TFD_CLOEXEC | TFD_NONBLOCK)) != 0)
    return call.leave_to_kernel();
  if (timers_.size() >= sweep_at_) forget_closed();
  Descriptor counter(eventfd(0, EFD_CLOEXEC | ((flags & TFD_NONBLOCK) != 0 ? EFD_NONBLOCK : 0)));
  if (!counter) throw CallFailure{ENFILE};
  const int fd = call.give_any(counter.get(), (flags & TFD_CLOEXEC) != 0);
  const int id = eventfd_id(getpid(), counter.get());
  timers_.push_back({.kind = Timer::Kind::descriptor,
                     .id = id,
                     .clock = call.int_argument(0),
                     .counter = std::move(counter)});
  call.succeed(fd);
}

void Timers::use(const TrappedCall& call, Timer& timer) {
  if (call.number() == SCMP_SYS(timer_getoverrun)) return call.succeed(timer.overruns);
  if (call.number() == SCMP_SYS(timer_delete)) {
    timers_.remove_if([gone = &timer](const Timer& other) { return &other == gone; });
    return call.succeed(0);
  }
  const itimerspec old{to_timespec(timer.interval), to_timespec(left(timer))};
  if (call.is_one_of({SCMP_SYS(timer_gettime), SCMP_SYS(timerfd_gettime)}))
    return call.answer_by_storing(call.argument(1), old);

  const int flags = call.int_argument(1);
  if (timer.counter && (flags & ~(TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET)) != 0)
    throw CallFailure{EINVAL};
  const auto wanted = call.fetch<itimerspec>(call.argument(2));
  const Time value = to_time(wanted.it_value);
  timer.interval = finite(to_time(wanted.it_interval));
  timer.overruns = 0;
  timer.due = value == Time{}                ? never
              : (flags & TIMER_ABSTIME) != 0 ? clock_.when(timer.clock, wanted.it_value)
                                             : clock_.after(value);
  eventfd_t unread = 0;
  const iovec into{&unread, sizeof unread};
  if (timer.counter) preadv2(timer.counter.get(), &into, 1, -1, RWF_NOWAIT);
  if (timer.counter) fire_due();
  call.argument(3) == 0 ? call.succeed(0) : call.answer_by_storing(call.argument(3), old);
}

Time Timers::next_due() const {
  Time next = never;
  for (const Timer& timer : timers_) next = std::min(next, timer.due);
  return next;
}

void Timers::notify(Timer& timer, std::int64_t expiries) {
  if (timer.counter) return static_cast<void>(eventfd_write(timer.counter.get(), expiries));
  if (timer.kind == Timer::Kind::alarm) return static_cast<void>(kill(timer.process, SIGALRM));
  const sigevent& notice = timer.notice;
  if (notice.sigev_notify == SIGEV_NONE) return;

  const bool to_thread = notice.sigev_notify == SIGEV_THREAD_ID;
  const int target = to_thread ? notice._sigev_un._tid : timer.process;
  const std::optional<ThreadStatus> status = ThreadStatus::of(target);
  if (!status) return;
  // A periodic timer has one signal waiting at most. The rest are overruns.
  const bool untaken = timer.interval > Time{} && ((to_thread ? status->pending : status->shared) &
                                                   signal_bit(notice.sigev_signo)) != 0;
  timer.overruns =
      static_cast<int>(std::min<std::int64_t>(expiries + (untaken ? timer.overruns : -1), INT_MAX));
  if (untaken) return;
  siginfo_t info{.si_signo = notice.sigev_signo, .si_code = SI_TIMER};
  info.si_timerid = timer.id;
  info.si_overrun = timer.overruns;
  info.si_value = notice.sigev_value;
  to_thread ? syscall(SYS_rt_tgsigqueueinfo, timer.process, target, info.si_signo, &info)
            : syscall(SYS_rt_sigqueueinfo, timer.process, info.si_signo, &info);
}

bool Timers::fire_due() {
  bool fired = false;
  bool repeats_unseen = false;
  for (Timer& timer : timers_) {
    if (timer.due > clock_.now()) continue;
    const bool periodic = timer.interval > Time{};
    const std::int64_t expiries = 1 + (periodic ? (clock_.now() - timer.due) / timer.interval : 0);
    timer.due = periodic ? timer.due + expiries * timer.interval : never;
    notify(timer, expiries);
    fired = true;
    repeats_unseen = repeats_unseen || (periodic && timer.counter);
  }
  // One that was closed while it ran would keep time racing for ever.
  if (repeats_unseen && std::chrono::steady_clock::now() > next_sweep_) forget_closed();
  return fired;
}

void Timers::forget_closed() {
  std::set<int> open;
  struct stat ours {};
  for (const Timer& timer : timers_) fstat(timer.counter.get(), &ours);
  for_each_open_file([&](int pid, int fd, const struct stat& status) {
    if (status.st_dev == ours.st_dev) open.insert(eventfd_id(pid, fd));
  });
  // Only when missed twice, because it may be on its way from one process to another.
  for (Timer& timer : timers_)
    timer.misses = timer.counter && !open.contains(timer.id) ? timer.misses + 1 : 0;
  timers_.remove_if([](const Timer& timer) { return timer.misses > 1; });
  sweep_at_ = timers_.size() + 64;
  next_sweep_ = std::chrono::steady_clock::now() + 1s;
}

void Timers::note_new_program(int process) {
  timers_.remove_if([&](const Timer& timer) {
    return timer.kind == Timer::Kind::posix && timer.process == process;
  });
}

void Timers::forget_ended(const std::function<bool(int process)>& lives) {
  timers_.remove_if([&](const Timer& timer) { return !timer.counter && !lives(timer.process); });
}

}  // namespace camsim
