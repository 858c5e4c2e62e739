#include "sim/host/clock/clock_calls.hpp"

#include <sys/time.h>
#include <sys/times.h>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {

/// Clocks of other processes' CPU time have negative numbers, as do devices', which end in 3.
bool counts_processor_time(clockid_t clock) {
  return clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID ||
         (clock < 0 && (clock & 3) != 3);
}

std::optional<std::int64_t> seconds_of_date(const std::string& text) {
  for (const char* form : {"%F", "%FT%T", "%F %T", "%FT%R", "%F %R"}) {
    for (const char* zone : {"", "%z"}) {
      std::tm parts{};
      const char* end = strptime(text.c_str(), (std::string(form) + zone).c_str(), &parts);
      if (end == nullptr || *end != '\0') continue;
      const std::tm written = parts;
      const std::int64_t seconds = timegm(&parts) - written.tm_gmtoff;
      if (parts.tm_mday == written.tm_mday) return seconds;  // Not so for 30 February.
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Trap> clock_traps() {
  return {{SCMP_SYS(clock_gettime)}, {SCMP_SYS(gettimeofday)},  {SCMP_SYS(time)},
          {SCMP_SYS(times)},         {SCMP_SYS(clock_settime)}, {SCMP_SYS(settimeofday)},
          {SCMP_SYS(adjtimex)},      {SCMP_SYS(clock_adjtime)}};
}

void answer_clock_call(const TrappedCall& call, const SharedClock& clock, Time processor_time) {
  // As root, a program would set the machine's own clock to the simulated date.
  if (call.is_one_of({SCMP_SYS(clock_settime), SCMP_SYS(settimeofday), SCMP_SYS(adjtimex),
                      SCMP_SYS(clock_adjtime)}))
    return call.refuse(EPERM);
  const auto store = [&](int argument, const auto& value) {
    if (call.argument(argument) != 0) call.store(call.argument(argument), value);
  };
  const timespec calendar = to_timespec(clock.read(CLOCK_REALTIME));
  if (call.number() == SCMP_SYS(time))
    return store(0, calendar.tv_sec), call.succeed(calendar.tv_sec);
  if (call.number() == SCMP_SYS(gettimeofday)) {
    store(0, timeval{calendar.tv_sec, calendar.tv_nsec / 1000});
    store(1, (struct timezone){});
    return call.succeed(0);
  }
  if (call.number() == SCMP_SYS(times)) {
    const Time tick = Time(1s) / sysconf(_SC_CLK_TCK);
    store(0, tms{.tms_utime = processor_time / tick});
    return call.succeed(clock.now() / tick);
  }
  const clockid_t id = call.int_argument(0);
  if (counts_processor_time(id))
    return call.answer_by_storing(call.argument(1), to_timespec(processor_time));
  if (!SharedClock::tells_time(id)) return call.leave_to_kernel();
  call.answer_by_storing(call.argument(1), to_timespec(clock.read(id)));
}

std::chrono::seconds parse_epoch(std::string_view text) {
  constexpr std::int64_t year_2200 = 7'258'118'400;
  text = trim(text);
  if (same_name(text, "now")) return std::chrono::seconds(std::time(nullptr));
  const std::string_view digits = text.substr(text.starts_with('@') ? 1 : 0);
  if (!digits.empty() && digits.find_first_not_of("0123456789") == digits.npos)
    return std::chrono::seconds(parse_integer(digits, 0, year_2200));
  const std::optional<std::int64_t> seconds = seconds_of_date(std::string(text));
  if (!seconds) {
    fail("{} is no date; write 2024-02-29, 2024-02-29T12:00:00Z, seconds since 1970, or now",
         quote(text));
  }
  if (*seconds < 0 || *seconds > year_2200) fail("give a date from 1970 to 2200");
  return std::chrono::seconds(*seconds);
}

}  // namespace camsim
