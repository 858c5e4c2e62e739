#include "sim/host/live/pacer.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {

Pacer::Pacer(Simulation& simulation, double speed, bool paused, std::function<bool()> watches_pins)
    : simulation_(simulation),
      speed_(speed),
      paused_(paused),
      watches_pins_(std::move(watches_pins)) {
  anchor();
}

void Pacer::anchor(WallClock::time_point wall) {
  wall_anchor_ = wall;
  simulated_anchor_ = now();
}

Time Pacer::due(WallClock::time_point wall) const {
  const std::chrono::duration<double> elapsed = wall - wall_anchor_;
  return simulated_anchor_ + from_seconds(elapsed.count() * speed_);
}

std::chrono::nanoseconds Pacer::clock_offset() const {
  const bool in_step = runs_at(1);
  return (in_step ? wall_anchor_ : WallClock::now()).time_since_epoch() -
         std::chrono::floor<std::chrono::nanoseconds>(in_step ? simulated_anchor_ : now());
}

bool Pacer::bus_is_busy() const {
  const HostI2c* bus = simulation_.board().i2c();
  return bus != nullptr && bus->master.busy();
}

Time Pacer::latency() const {
  Board& board = simulation_.board();
  if (bus_is_busy()) return 30us;
  if (board.serial() != nullptr && !board.serial()->idle()) return 200us;
  return watches_pins_() ? 200us : 4ms;
}

std::chrono::nanoseconds Pacer::take_sleep_time() {
  if (paused_) return waits_.empty() ? 100ms : 0ms;
  // Linux wakes the caller of a trapped call on our own core. If we ran on without a rest, it might
  // wait there for many times as long as its transfer took.
  if (speed_ == unpaced) return std::exchange(host_was_answered_, false) ? 200us : 0us;
  const Time present = due(WallClock::now());
  const double shortest = to_seconds(latency());
  if (to_seconds(present - now()) / speed_ > shortest) return 0us;
  const Time next = std::min(simulation_.next_event(), now() + longest_slice);
  return std::chrono::duration_cast<std::chrono::nanoseconds>(
      from_seconds(std::clamp(to_seconds(next - present) / speed_, shortest, 0.1)));
}

void Pacer::run_unpaced(Time slice) {
  const bool was_busy = bus_is_busy();
  simulation_.run_until(now() + slice);
  host_was_answered_ = was_busy && !bus_is_busy();
}

void Pacer::run_for_waits() {
  if (waits_.empty()) return;
  Time stop = now() + longest_slice;
  for (const Wait& wait : waits_) stop = std::min(stop, wait.deadline);
  if (std::ranges::any_of(waits_, [](const Wait& wait) { return wait.done != nullptr; })) {
    const auto is_done = [](const Wait& wait) { return wait.done && wait.done(); };
    simulation_.run_until([&] { return std::ranges::any_of(waits_, is_done); }, stop);
  } else {
    simulation_.run_until(std::max(stop, now()));
  }
}

Time Pacer::next_wait_check() const {
  Time next = never;
  for (const Wait& wait : waits_)
    next = std::min({next, wait.deadline, wait.done ? now() + 1ms : never});
  return next;
}

void Pacer::expire_abandoned_waits() {
  for (Wait& wait : waits_) {
    if (wait.abandoned && wait.abandoned()) wait.deadline = now();
  }
}

void Pacer::end_finished_waits() {
  waits_.remove_if([](const Wait& wait) {
    if (now() < wait.deadline && !(wait.done && wait.done())) return false;
    if (wait.then) wait.then();
    return true;
  });
}

double parse_speed(std::string_view text) {
  return same_name(text, "max") ? Pacer::unpaced : parse_number(text, 1e-9, 1000);
}

}  // namespace camsim
