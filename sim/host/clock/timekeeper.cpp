#include "sim/host/clock/timekeeper.hpp"

#include <sys/ioctl.h>
#include <sys/resource.h>

#include <thread>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/host/clock/clock_calls.hpp"
#include "sim/host/clock/waiting_calls.hpp"
#include "sim/host/system/diagnosis.hpp"
#include "sim/host/system/process_memory.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

constexpr Time clock_cost = 1us;
constexpr Time node_cost = 5us;
/// Looking at all threads costs too much to do at each reading of a clock.
constexpr Time most_unchecked = 200us;
constexpr double spin_seconds = 3;  // Of CPU time, so that a busy machine makes no difference.
/// The CPU time in which other threads may reach their waits, and a limit for one that is stuck.
constexpr double grace_seconds = 0.04;
constexpr auto longest_grace = 2s;
/// How long time races on for a pin that is watched and may never change.
constexpr Time longest_expectation = 10s;
constexpr auto shortest_call_timeout = 50us, longest_call_timeout = 2000us;

constexpr int set_thread_pointer = 0x1002;  // ARCH_SET_FS, which every runtime does before main.

}  // namespace

std::vector<Trap> Timekeeper::traps() {
  std::vector<Trap> all{{SCMP_SYS(arch_prctl), {argument_is(0, set_thread_pointer)}},
                        {SCMP_SYS(io_uring_setup)},
                        {SCMP_SYS(read)},
                        {SCMP_SYS(ioctl), {argument_is(1, FIONREAD)}}};
  for (const auto& some : {clock_traps(), sleep_traps(), poll_traps(), Timers::traps()})
    all.insert(all.end(), some.begin(), some.end());
  return all;
}

Timekeeper::Timekeeper(BoardGroup& boards, SyscallServer& calls, int process,
                       std::vector<std::shared_ptr<BoardLink>> links, std::chrono::seconds epoch)
    : boards_(boards),
      calls_(calls),
      listener_(calls.listener()),
      clock_(boards, std::move(links), epoch),
      census_(listener_, process),
      waits_(clock_, calls.interruptions()),
      timers_(clock_) {
  // We hold a copy of each descriptor that the program polls.
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);

  add_handlers();
  listener_.on_denial = [](int thread) {
    const std::string cause = why_closed(thread);
    if (!is_ending(thread)) fail("virtual time cannot work here: {}", cause);
  };
  calls.leave_receiving();
  calls.before_board_call = [this] { charge_for_node(); };
  boards.enter_lockstep([this] { turn(); });
}

Timekeeper::~Timekeeper() { boards_.leave_lockstep(); }

void Timekeeper::check_access(int process) {
  if (!SyscallFilter::can_hold_calls()) fail("it needs Linux 5.19 or later");
  if (!why_no_proc().empty() || is_memory_closed(process)) fail("{}", why_closed(process));
  if (!ForeignFiles(process).copy(-1) && errno != EBADF) fail("{}", why_no_descriptors(errno));
  VdsoPatch().apply(process);
}

void Timekeeper::add_handlers() {
  const auto add = [this](const std::vector<Trap>& traps, const Handler& handler) {
    for (const Trap& trap : traps) handlers_[trap.call] = handler;
  };
  add(clock_traps(), [this](const TrappedCall& call) {
    charge(clock_cost);
    answer_clock_call(call, clock_, charged_);
  });
  add(sleep_traps(), [this](const TrappedCall& call) {
    const std::optional<TimedWaits::Wait> wait = sleep_wait(call, clock_);
    if (wait && wait->deadline <= clock_.now()) charge(clock_cost);
    hold(call, wait);
  });
  add(poll_traps(), [this](const TrappedCall& call) {
    charge_for_node();
    hold(call, poll_wait(call, clock_));
  });
  add(Timers::traps(), [this](const TrappedCall& call) {
    charge(clock_cost);
    timers_.answer(call);
  });
  handlers_[SCMP_SYS(arch_prctl)] = [this](const TrappedCall& call) {
    const auto release = [&] { call.leave_to_kernel(); };
    if (within("virtual time cannot work here", [&] { return vdso_.apply(call.pid(), release); }))
      timers_.note_new_program(process_of(call.pid()));
    release();  // A second answer does nothing.
  };
  // Its waits would be out of our sight, and programs are used to its being absent.
  handlers_[SCMP_SYS(io_uring_setup)] = [](const TrappedCall& call) { call.refuse(ENOSYS); };
}

void Timekeeper::hold(const TrappedCall& call, std::optional<TimedWaits::Wait> wait) {
  wait ? waits_.hold(std::move(*wait)) : call.leave_to_kernel();
}

void Timekeeper::serve(const TrappedCall& call) {
  constexpr int x32_bit = 1 << 30;
  if (call.data().arch != seccomp_arch_native() || (call.number() >= x32_bit)) {
    fail(
        "virtual time works only for x86-64 programs, and '{}' is a 32-bit one; build it for 64 "
        "bits, or leave --virtual-time out",
        program_name(call.pid()));
  }
  caller_ = call.pid();
  try {
    if (const auto handler = handlers_.find(call.number()); handler != handlers_.end())
      return handler->second(call);
    if (!calls_.serve(call)) serve_terminal(call);
  } catch (const CallFailure& failure) {
    call.refuse(failure.error);
  }
}

void Timekeeper::serve_terminal(const TrappedCall& call) {
  if (!call.is_one_of({SCMP_SYS(read), SCMP_SYS(ioctl)}) || !calls_.is_on_terminal(call))
    return call.leave_to_kernel();
  charge_for_node();
  hold(call, call.number() == SCMP_SYS(read) ? terminal_wait(call, clock_) : std::nullopt);
}

/// Threads that poll move time on together, and one that computes holds them all up.
bool Timekeeper::others_wait() {
  // The first time, a parent that is slow to reach its wait must not make a difference.
  const auto limit = WallClock::now() + (pollers_.empty() ? longest_grace : 0s);
  pollers_.insert(caller_);
  for (std::optional<double> first_reading;;) {
    const Census::Result threads = census_.take(pollers_);
    if (waits_.release_ready()) return false;
    if (threads.all_wait) return !threads.debugged;
    if (WallClock::now() >= limit || listener_.has_call()) return false;
    const double reading = census_.processor_seconds();
    if (!first_reading) first_reading = reading;
    if (reading - *first_reading >= grace_seconds) return false;
    std::this_thread::sleep_for(shortest_call_timeout);
  }
}

void Timekeeper::charge(Time cost) {
  if (boards_.first_pacer().paused()) return;
  if (charged_unchecked_ >= most_unchecked) {
    if (!others_wait()) return;
    clock_.settle();
    charged_unchecked_ = {};
    pollers_.clear();
    spin_ = {};
  }
  charged_ += cost;
  charged_unchecked_ += cost;
  clock_.owe(cost);
  if (next_deadline() <= clock_.now()) clock_.settle(), end_due();
}

void Timekeeper::charge_for_node() {
  charge(node_cost);
  clock_.settle();
}

Time Timekeeper::next_deadline() const {
  return std::min(waits_.next_deadline(), timers_.next_due());
}

bool Timekeeper::end_due() {
  const bool fired = timers_.fire_due();
  return waits_.expire_due() || fired;
}

void Timekeeper::note_activity() {
  call_timeout_ = shortest_call_timeout;
  last_activity_ = clock_.now();
  if (boards_.first_pacer().speed() == Pacer::unpaced) pace_ = Pacer::unpaced;
}

void Timekeeper::turn() {
  if (const std::optional<TrappedCall> call = listener_.receive(call_timeout_)) {
    const std::uint64_t answers = listener_.answers();
    serve(*call);
    note_activity();
    if (listener_.answers() == answers) call_timeout_ = {};
    // A flood of calls must not keep other threads or the control socket waiting.
    if (++calls_served_ % 64 != 0) return;
  }
  // One thread hands a lock to another far more often than all of them wait.
  if (census_.is_large() && waits_.release_ready()) return note_activity();
  // In this order, because a thread that was seen to wait may have just asked something of us.
  const Census::Result threads = census_.take();
  const std::uint64_t answers = listener_.answers();
  const bool handled = boards_.loop().wait(0s);
  if (waits_.release_ready() || listener_.answers() != answers ||
      (threads.signalled && calls_.interruptions().deliver()))
    return note_activity();
  if (handled) return;

  if (!threads.all_wait) return let_compute();
  if (threads.debugged || threads.ended) {
    waits_.expire_by_wall_clock([this](int thread) { return census_.serves_debugger(thread); });
    call_timeout_ = std::clamp(2 * call_timeout_, shortest_call_timeout, longest_call_timeout);
    return;
  }
  pass_time(threads);
}

void Timekeeper::let_compute() {
  call_timeout_ = std::clamp(2 * call_timeout_, shortest_call_timeout, longest_call_timeout);
  if (!is_spinning()) return;
  if (!std::exchange(warned_, true)) {
    log_warning(fmt::format(
        "the program has computed for {} s without waiting or reading a clock, so time now passes "
        "at the wall clock's pace until it does; this run is not repeatable",
        spin_seconds));
  }
  clock_.settle();
  for (const auto limit = WallClock::now() + 20ms; !step(1) && WallClock::now() < limit;) continue;
}

bool Timekeeper::is_spinning() {
  if (WallClock::now() >= spin_.next_look) {
    const double reading = census_.processor_seconds();
    spin_.seconds += std::max(reading - spin_.last_reading.value_or(reading), 0.0);
    spin_.last_reading = reading;
    spin_.next_look = WallClock::now() + 100ms;
    if (spin_.seconds >= spin_seconds) clock_.settle(), last_step_ = clock_.step(clock_.now());
  }
  // If time could bring nothing, the program is not waiting for it.
  return spin_.seconds >= spin_seconds && !boards_.first_pacer().paused() &&
         (next_deadline() != never || last_step_.busy || last_step_.may_wake_host);
}

void Timekeeper::pass_time(const Census::Result& threads) {
  call_timeout_ = {};
  charged_unchecked_ = {};
  pollers_.clear();
  spin_ = {};
  timers_.forget_ended([this](int process) { return census_.knows(process); });
  if (clock_.settle() || end_due()) return;

  const Pacer& pacer = boards_.first_pacer();
  if (pacer.paused() && !boards_.has_waits()) {
    pace_ = Pacer::unpaced;
    if (!clock_.step(clock_.now()).took_input) boards_.loop().wait(20ms);
    return;
  }
  const bool only_housekeeping =
      threads.reads_input && timers_.next_due() == never && waits_.all_are_futexes();
  const auto is_idle = [&] {
    return (next_deadline() == never || only_housekeeping) && !last_step_.busy &&
           !(last_step_.may_wake_host && clock_.now() < last_activity_ + longest_expectation);
  };
  const bool was_idle = is_idle();
  const double limit = pacer.paused() ? Pacer::unpaced : pacer.speed();
  const std::uint64_t answers = listener_.answers();
  const bool caught_up = step(limit == Pacer::unpaced && was_idle ? 1 : limit);
  if (listener_.answers() != answers || waits_.release_ready()) return note_activity();
  if (caught_up && was_idle == is_idle()) boards_.loop().wait(was_idle ? 4ms : 1ms);
}

bool Timekeeper::step(double speed) {
  const auto wall = WallClock::now();
  const auto allowed = [&] {
    return anchor_ +
           from_seconds(std::chrono::duration<double>(wall - wall_anchor_).count() * speed);
  };
  constexpr double longest_lag_seconds = 0.5;
  if (std::exchange(pace_, speed) != speed ||
      to_seconds(allowed() - clock_.now()) > longest_lag_seconds * speed) {
    wall_anchor_ = wall;
    anchor_ = clock_.now();
  }
  const Time most = speed == Pacer::unpaced ? never : allowed();
  const Time from = clock_.now();
  last_step_ = clock_.step(std::max(from, std::min({most, next_deadline(), from + stride_})));
  // Long enough to be worth the look at the threads that follows, and short enough for Ctrl-C.
  const auto took = WallClock::now() - wall;
  if (took < 2ms && clock_.now() == from + stride_) stride_ = std::min<Time>(2 * stride_, 640ms);
  if (took > 8ms) stride_ = std::max<Time>(stride_ / 2, 20ms);
  return !end_due() && !last_step_.took_input && clock_.now() >= most;
}

}  // namespace camsim
