#include "sim/host/clock/shared_clock.hpp"

#include <algorithm>
#include <utility>

#include "sim/host/exec/trapped_call.hpp"

namespace camsim {
namespace {
// Twice this would still fit in a Time.
constexpr std::chrono::seconds longest_timed_wait = std::chrono::days(30);
}  // namespace

timespec to_timespec(std::chrono::nanoseconds time) {
  return {time.count() / std::nano::den, time.count() % std::nano::den};
}

timeval to_timeval(Time time) {
  const std::int64_t count = std::chrono::ceil<std::chrono::microseconds>(time).count();
  return {count / std::micro::den, count % std::micro::den};
}

Time to_time(const timespec& time) {
  if (time.tv_sec < 0 || time.tv_nsec < 0 || time.tv_nsec >= std::nano::den)
    throw CallFailure{EINVAL};
  if (time.tv_sec > longest_timed_wait.count()) return never;
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

Time to_time(const timeval& time) {
  if (time.tv_usec < 0 || time.tv_usec >= std::micro::den) throw CallFailure{EINVAL};
  return to_time(timespec{time.tv_sec, time.tv_usec * 1000});
}

SharedClock::SharedClock(BoardGroup& boards, std::vector<std::shared_ptr<BoardLink>> links,
                         std::chrono::seconds epoch)
    : boards_(boards), links_(std::move(links)) {
  for (const auto& link : links_)
    link->program_clock = [this](clockid_t clock) { return read(clock); };
  step({});
  // On a whole microsecond, so that programs measure round numbers.
  owe(std::chrono::ceil<std::chrono::microseconds>(boards_.latest_time()) - boards_time_);
  settle();
  calendar_offset_ = epoch - read(CLOCK_MONOTONIC);
}

SharedClock::~SharedClock() {
  for (const auto& link : links_)
    link->program_clock = [](clockid_t) { return std::chrono::nanoseconds(); };
}

bool SharedClock::tells_time(clockid_t clock) {
  return clock >= 0 && clock != CLOCK_PROCESS_CPUTIME_ID && clock != CLOCK_THREAD_CPUTIME_ID &&
         (clock <= CLOCK_BOOTTIME_ALARM || clock == CLOCK_TAI);
}

std::chrono::nanoseconds SharedClock::offset_of(clockid_t clock) const {
  const bool is_calendar = clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE ||
                           clock == CLOCK_REALTIME_ALARM || clock == CLOCK_TAI;
  return is_calendar ? calendar_offset_ : 0ns;
}

std::chrono::nanoseconds SharedClock::read(clockid_t clock) const {
  return std::chrono::floor<std::chrono::nanoseconds>(now()) + offset_of(clock);
}

Time SharedClock::when(clockid_t clock, const timespec& reading) const {
  to_time(reading);
  const std::chrono::nanoseconds present = read(clock);
  const std::int64_t seconds_ahead = reading.tv_sec - to_timespec(present).tv_sec;
  if (seconds_ahead < 0)
    return now() - std::chrono::seconds(std::min<std::int64_t>(-seconds_ahead, 1));
  if (seconds_ahead > longest_timed_wait.count()) return never;
  return std::chrono::seconds(reading.tv_sec) + std::chrono::nanoseconds(reading.tv_nsec) -
         offset_of(clock);
}

bool SharedClock::settle() {
  const Time target = now();
  if (std::exchange(owed_, {}) == Time{}) return false;
  boards_time_ = target;
  boards_.advance(target, Stepping::catching_up);
  return true;
}

BoardStep SharedClock::step(Time until) {
  const BoardStep result = boards_.advance(until, Stepping::interruptible);
  boards_time_ = result.now;
  return result;
}

}  // namespace camsim
