#include "sim/host/live/pacer.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/log.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {
constexpr Time longest_slice = 20ms;
constexpr auto longest_turn = 20ms;  // Of the wall clock.
constexpr double longest_lag_seconds = 0.5;
}  // namespace

Pacer::Pacer(Simulation& simulation, EventLoop& loop, double speed)
    : simulation_(simulation), loop_(loop), speed_(speed) {
  take_over();
}

void Pacer::take_over() {
  anchor();
  loop_.before_handler = [this] {
    if (speed_ != unpaced && !paused_) catch_up();
  };
}

Pacer::~Pacer() { loop_.before_handler = nullptr; }

void Pacer::anchor() {
  wall_anchor_ = WallClock::now();
  simulated_anchor_ = now();
}

Time Pacer::due() const {
  const std::chrono::duration<double> elapsed = WallClock::now() - wall_anchor_;
  return simulated_anchor_ + from_seconds(elapsed.count() * speed_);
}

std::chrono::nanoseconds Pacer::clock_offset() const {
  const bool in_step = speed_ == 1 && !paused_;
  return (in_step ? wall_anchor_ : WallClock::now()).time_since_epoch() -
         std::chrono::floor<std::chrono::nanoseconds>(in_step ? simulated_anchor_ : now());
}

bool Pacer::bus_is_busy() const {
  const HostI2c* bus = simulation_.board().i2c();
  return bus != nullptr && bus->master.busy();
}

/// How long events may pile up. Waking for each would cost far more than running them.
Time Pacer::patience() const {
  Board& board = simulation_.board();
  if (bus_is_busy()) return 30us;
  if (board.serial() != nullptr && !board.serial()->idle()) return 200us;
  return is_watched() ? 200us : 4ms;
}

void Pacer::catch_up() {
  const Time target = due();
  const Time slice = from_seconds(to_seconds(longest_slice) * std::max(speed_, 1.0));
  const Time stop = std::clamp(target, now(), now() + slice);
  // At a speed that the machine cannot hold, hosts and Ctrl-C must still get their turn.
  const auto turn_ends = WallClock::now() + longest_turn;
  do {
    simulation_.run_until(std::min(stop, now() + longest_slice));
  } while (now() < stop && WallClock::now() < turn_ends);
  if (to_seconds(target - now()) / speed_ < longest_lag_seconds) return;
  if (!std::exchange(warned_, true)) {
    log_warning("this machine cannot hold the pace; simulated time is running slow");
  }
  anchor();
}

void Pacer::turn() {
  if (paused_) {
    turn_paused();
  } else if (speed_ == unpaced) {
    turn_unpaced();
  } else {
    turn_paced();
  }
  end_errands();
}

// Linux wakes the caller of a trapped call on our own core. If we ran on without a rest, it might
// wait there for many times as long as its transfer took.
void Pacer::turn_unpaced() {
  loop_.wait(std::exchange(host_was_answered_, false) ? 200us : 0us);
  if (paused_) return;
  const bool was_busy = bus_is_busy();
  simulation_.run_until(now() + std::min<Time>(4 * patience(), 4ms));
  host_was_answered_ = was_busy && !bus_is_busy();
}

void Pacer::turn_paused() {
  loop_.wait(errands_.empty() ? 100ms : 0ms);
  if (errands_.empty() || !paused_) return;
  Time stop = now() + longest_slice;
  for (const Errand& errand : errands_) stop = std::min(stop, errand.deadline);
  if (std::ranges::any_of(errands_, [](const Errand& errand) { return errand.done != nullptr; })) {
    const auto is_done = [](const Errand& errand) { return errand.done && errand.done(); };
    simulation_.run_until([&] { return std::ranges::any_of(errands_, is_done); }, stop);
  } else {
    simulation_.run_until(std::max(stop, now()));
  }
}

Time Pacer::errands_due() const {
  Time due = never;
  for (const Errand& errand : errands_)
    due = std::min({due, errand.deadline, errand.done ? now() + 1ms : never});
  return due;
}

void Pacer::end_abandoned() {
  for (Errand& errand : errands_) {
    if (errand.abandoned && errand.abandoned()) errand.deadline = now();
  }
}

void Pacer::end_errands() {
  errands_.remove_if([](const Errand& errand) {
    if (now() < errand.deadline && !(errand.done && errand.done())) return false;
    if (errand.then) errand.then();
    return true;
  });
}

void Pacer::turn_paced() {
  const Time next = std::min(simulation_.next_event(), now() + longest_slice);
  const double ahead = to_seconds(next - due()) / speed_;
  const bool behind = to_seconds(due() - now()) / speed_ > to_seconds(patience());
  const double pause = behind ? 0 : std::clamp(ahead, to_seconds(patience()), 0.1);
  loop_.wait(std::chrono::duration_cast<std::chrono::nanoseconds>(from_seconds(pause)));
  loop_.before_handler();
}

double parse_speed(std::string_view text) {
  return same_name(text, "max") ? Pacer::unpaced : parse_number(text, 1e-9, 1000);
}

}  // namespace camsim
