#include <fcntl.h>
#include <linux/futex.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "sim/host/clock/waiting_calls.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

using HeldWait = TimedWaits::Wait;

std::optional<HeldWait> plain_sleep(const TrappedCall& call, const SharedClock& clock) {
  const bool names_clock = call.number() == SCMP_SYS(clock_nanosleep);
  const clockid_t id = names_clock ? call.int_argument(0) : CLOCK_MONOTONIC;
  if (id != CLOCK_REALTIME && id != CLOCK_MONOTONIC && id != CLOCK_BOOTTIME && id != CLOCK_TAI)
    return std::nullopt;
  const bool absolute = names_clock && (call.int_argument(1) & TIMER_ABSTIME) != 0;
  const auto asked = call.fetch<timespec>(call.argument(names_clock ? 2 : 0));
  const std::uint64_t rest = absolute ? 0 : call.argument(names_clock ? 3 : 1);
  const Time deadline = absolute ? clock.when(id, asked) : clock.after(to_time(asked));
  return HeldWait{call, deadline, [](Time&) { return false; }, [call] { call.succeed(0); },
                  [=](Time left) {
                    if (rest != 0) call.store(rest, deadline == never ? asked : to_timespec(left));
                  }};
}

/// A wake cannot reach a call that we hold, but whoever wakes has changed the word first.
std::optional<HeldWait> futex_wait(const TrappedCall& call, const SharedClock& clock) {
  const int operation = call.int_argument(1);
  const bool absolute = (operation & FUTEX_CMD_MASK) == FUTEX_WAIT_BITSET;
  const bool calendar = (operation & FUTEX_CLOCK_REALTIME) != 0;
  if (call.argument(0) % 4 != 0 || (absolute ? call.int_argument(5) == 0 : calendar))
    return std::nullopt;
  const auto asked = call.fetch<timespec>(call.argument(3));
  const auto has_changed = [call] {
    return call.fetch<int>(call.argument(0)) != call.int_argument(2);
  };
  const Time deadline = absolute ? clock.when(calendar ? CLOCK_REALTIME : CLOCK_MONOTONIC, asked)
                                 : clock.after(to_time(asked));
  if (has_changed()) throw CallFailure{EAGAIN};
  return HeldWait{call, deadline, [=](Time&) { return has_changed() && (call.succeed(0), true); },
                  [call] { call.refuse(ETIMEDOUT); }};
}

HeldWait signal_wait(const TrappedCall& call, const SharedClock& clock) {
  const auto wanted = call.fetch<std::uint64_t>(call.argument(0));
  const auto attempt = [=](Time&) {
    const std::optional<ThreadStatus> status = ThreadStatus::of(call.pid());
    return status && ((status->pending | status->shared) & wanted) != 0 &&
           (call.leave_to_kernel(), true);
  };
  return {call,    clock.after(to_time(call.fetch<timespec>(call.argument(2)))),
          attempt, [call] { call.refuse(EAGAIN); },
          {},      wanted};
}

}  // namespace

std::vector<Trap> sleep_traps() {
  std::vector<Trap> traps{{SCMP_SYS(nanosleep)},
                          {SCMP_SYS(clock_nanosleep)},
                          {SCMP_SYS(rt_sigtimedwait), {argument_is_not_null(2)}}};
  for (const int command : {FUTEX_WAIT, FUTEX_WAIT_BITSET})
    traps.push_back({SCMP_SYS(futex), {argument_has(1, 0x7F, command), argument_is_not_null(3)}});
  return traps;
}

std::optional<HeldWait> sleep_wait(const TrappedCall& call, const SharedClock& clock) {
  if (call.number() == SCMP_SYS(futex)) return futex_wait(call, clock);
  if (call.number() == SCMP_SYS(rt_sigtimedwait)) return signal_wait(call, clock);
  return plain_sleep(call, clock);
}

// With VMIN 0, VTIME limits the whole read. Otherwise it limits the silence after a byte.
std::optional<HeldWait> terminal_wait(const TrappedCall& call, const SharedClock& clock) {
  const auto port =
      std::make_shared<Descriptor>(ForeignFiles(call.pid()).copy(call.int_argument(0)));
  termios settings{};
  if (tcgetattr(port->get(), &settings) != 0 || (settings.c_lflag & ICANON) != 0 ||
      settings.c_cc[VTIME] == 0 || (fcntl(port->get(), F_GETFL) & O_NONBLOCK) != 0) {
    return std::nullopt;
  }
  const Time limit = 100ms * settings.c_cc[VTIME];
  const int least = settings.c_cc[VMIN];
  const auto enough =
      static_cast<int>(std::min<std::uint64_t>(std::max(least, 1), call.argument(2)));
  const auto seen = std::make_shared<int>(0);
  const auto attempt = [=, &clock](Time& deadline) {
    int waiting = 0;
    if (ioctl(port->get(), FIONREAD, &waiting) != 0 || waiting >= enough)
      return call.leave_to_kernel(), true;
    if (std::exchange(*seen, waiting) != waiting)
      deadline = waiting > 0 ? clock.after(limit) : never;
    return false;
  };
  const auto give_what_came = [=] {
    Bytes bytes(*seen);
    const ssize_t count = bytes.empty() ? 0 : read(port->get(), bytes.data(), bytes.size());
    if (count < 0) throw CallFailure{errno};
    call.copy_out(call.argument(1), bytes.data(), count);
    call.succeed(count);
  };
  return HeldWait{call,
                  least == 0 ? clock.after(limit) : never,
                  attempt,
                  give_what_came,
                  [=](Time) {
                    if (*seen > 0) give_what_came();
                  },
                  0,
                  Interruptions::Restart::if_handler_asks};
}

}  // namespace camsim
