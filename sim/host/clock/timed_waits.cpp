#include "sim/host/clock/timed_waits.hpp"

#include <seccomp.h>

#include <algorithm>

namespace camsim {

void TimedWaits::hold(Wait wait) {
  const int thread = wait.call.pid();
  if (const auto before = suspended_.extract(thread)) {
    const seccomp_data& was = before.mapped().call;
    if (was.nr == wait.call.number() && std::ranges::equal(was.args, wait.call.data().args))
      wait.deadline = before.mapped().deadline;
  }
  if (wait.attempt(wait.deadline)) return;
  if (wait.deadline <= clock_.now()) return wait.expire();
  interruptions_.allow({wait.call, wait.restart,
                        [this, thread](bool handled) { interrupt(thread, handled); }, wait.masked});
  held_.insert_or_assign(thread, Held{std::move(wait), std::chrono::steady_clock::now()});
}

Time TimedWaits::left_until(Time deadline) const {
  return deadline == never ? std::chrono::days(100) : std::max(deadline - clock_.now(), Time{});
}

void TimedWaits::interrupt(int thread, bool handled) {
  const auto held = held_.extract(thread);
  if (!held) return;
  const Wait& wait = held.mapped().wait;
  if (!handled) suspended_[thread] = {wait.call.data(), wait.deadline};
  try {
    if (wait.note_rest) wait.note_rest(left_until(wait.deadline));
  } catch (const CallFailure& failure) {
    wait.call.refuse(failure.error);
  }
}

bool TimedWaits::end_if(const std::function<bool(Held&)>& step) {
  const std::size_t before = held_.size();
  for (auto entry = held_.begin(); entry != held_.end();) {
    bool over = true;
    try {
      over = step(entry->second);
    } catch (const CallFailure& failure) {
      entry->second.wait.call.refuse(failure.error);
    }
    entry = over ? held_.erase(entry) : std::next(entry);
  }
  return held_.size() != before;
}

bool TimedWaits::release_ready() {
  return end_if([](Held& held) {
    return !held.wait.call.is_unanswered() || held.wait.attempt(held.wait.deadline);
  });
}

bool TimedWaits::expire_due() {
  return end_if([this](Held& held) {
    Wait& wait = held.wait;
    if (wait.deadline > clock_.now()) return false;
    if (wait.attempt(wait.deadline)) return true;
    return wait.deadline <= clock_.now() && (wait.expire(), true);
  });
}

bool TimedWaits::expire_by_wall_clock(const std::function<bool(int thread)>& chosen) {
  return end_if([&](Held& held) {
    const std::chrono::duration<double> waited = std::chrono::steady_clock::now() - held.began;
    return waited.count() >= to_seconds(left_until(held.wait.deadline)) &&
           chosen(held.wait.call.pid()) && (held.wait.expire(), true);
  });
}

Time TimedWaits::next_deadline() const {
  Time next = never;
  for (const auto& [thread, held] : held_) next = std::min(next, held.wait.deadline);
  return next;
}

bool TimedWaits::all_are_futexes() const {
  return std::ranges::all_of(
      held_, [](const auto& entry) { return entry.second.wait.call.number() == SCMP_SYS(futex); });
}

}  // namespace camsim
