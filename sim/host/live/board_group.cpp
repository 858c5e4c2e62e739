#include "sim/host/live/board_group.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/host/os/descriptor.hpp"
#include "sim/host/os/signals.hpp"

namespace camsim {

template <typename Work>
void BoardGroup::for_each(const Work& work) {
  for (Server* board : boards_) board->with_board([&] { work(*board); });
}

template <typename Work>
void BoardGroup::for_each_at(double speed, const Work& work) {
  for (Server* board : boards_) {
    if (board->pacer().runs_at(speed)) board->with_board([&] { work(*board); });
  }
}

BoardGroup::BoardGroup() {
  loop_.set_before_handler([this] {
    if (!in_lockstep()) catch_up();
  });
}

bool BoardGroup::has_waits() const {
  return std::ranges::any_of(boards_, [](Server* board) { return board->pacer().has_waits(); });
}

Time BoardGroup::latest_time() {
  Time latest{};
  for_each([&](Server& /*board*/) { latest = std::max(latest, now()); });
  return latest;
}

void BoardGroup::claim_file(const Path& file) {
  std::error_code unreachable;  // Whoever opens the file says so.
  const auto kind = status(file, unreachable);
  if (file.empty() || file == "-" || (exists(kind) && !is_regular_file(kind)) ||
      standard_stream_at(file))
    return;
  const Path whole = weakly_canonical(absolute(file, unreachable), unreachable);
  if (!unreachable && !claimed_files_.insert(whole).second)
    fail("{} is given for two outputs, and one would be lost", file.string());
}

void BoardGroup::start() {
  for_each([](Server& board) {
    for (const auto& service : board.services_) service->start();
  });
  started_ = true;
}

void BoardGroup::align() {
  for_each([this](Server& board) {
    if (board.pacer().paused() || !board.simulation().board().ready()) return;
    Time latest{};
    for_each_at(board.pacer().speed(), [&](Server&) { latest = std::max(latest, now()); });
    while (now() < latest) {
      board.simulation().run_until(std::min(latest, now() + Pacer::longest_slice));
      board.update_services();
    }
  });
}

void BoardGroup::run(const std::function<bool()>& finished) {
  bool over = finished();
  const EventLoop::Watch signals(loop_, signal_descriptor(), EventLoop::Condition::readable, [&] {
    drain_signal_descriptor();
    over = finished();
  });
  const auto wall = Pacer::WallClock::now();
  for_each([&](Server& board) { board.pacer().anchor(wall); });
  while (!over) {
    in_lockstep() ? lockstep_turn_() : turn();
    for_each([](Server& board) {
      board.update_services();
      board.control().update();
    });
  }
}

void BoardGroup::turn() {
  std::chrono::nanoseconds sleep = 1s;
  for_each([&](Server& board) { sleep = std::min(sleep, board.pacer().take_sleep_time()); });
  loop_.wait(sleep);
  catch_up();

  Time slice = 4ms;
  for_each_at(Pacer::unpaced,
              [&](Server& board) { slice = std::min(slice, 4 * board.pacer().latency()); });
  for_each([&](Server& board) {
    Pacer& pacer = board.pacer();
    if (pacer.runs_at(Pacer::unpaced)) pacer.run_unpaced(slice);
    if (pacer.paused()) pacer.run_for_waits();
    pacer.end_finished_waits();
  });
}

// Each speed by itself, so that one which the machine cannot hold does not slow the others' clock.
void BoardGroup::catch_up() {
  for (Server* board : boards_) {
    const double speed = board->pacer().speed();
    if (speed == Pacer::unpaced) continue;
    const auto first =
        std::ranges::find_if(boards_, [&](Server* one) { return one->pacer().runs_at(speed); });
    if (first != boards_.end() && *first == board) catch_up_at(speed);
  }
}

void BoardGroup::catch_up_at(double speed) {
  constexpr auto longest_turn = 20ms;  // Of the wall clock.
  constexpr double longest_lag_seconds = 0.5;
  const auto wall = Pacer::WallClock::now();
  Time lag{};
  for_each_at(speed, [&](Server& board) { lag = std::max(lag, board.pacer().due(wall) - now()); });
  const Time most = from_seconds(to_seconds(Pacer::longest_slice) * std::max(speed, 1.0));
  const Time least_lag = std::max(lag - most, Time{});
  // At a speed that the machine cannot hold, hosts and Ctrl-C must still get their turn.
  do {
    lag = std::max(lag - Pacer::longest_slice, least_lag);
    for_each_at(speed, [&](Server& board) {
      board.simulation().run_until(std::max(board.pacer().due(wall) - lag, now()));
    });
  } while (lag > least_lag && Pacer::WallClock::now() < wall + longest_turn);

  if (to_seconds(lag) / speed < longest_lag_seconds) return;
  if (!std::exchange(warned_of_lag_, true))
    log_warning("this machine cannot hold the pace; simulated time is running slow");
  const auto later = Pacer::WallClock::now();
  for_each_at(speed, [&](Server& board) { board.pacer().anchor(later); });
}

void BoardGroup::enter_lockstep(std::function<void()> turn) { lockstep_turn_ = std::move(turn); }

BoardStep BoardGroup::advance(Time time, Stepping manner) {
  BoardStep step{never};
  Time present = never;
  for_each([&](Server& board) {
    if (manner == Stepping::catching_up && time > now()) board.simulation().run_until(time);
    step.took_input = board.take_input() || step.took_input;
    present = std::min(present, now());
  });
  if (!step.took_input && time > present) {
    for_each([&](Server& board) { time = std::min(time, board.next_stop()); });
    run_until_interrupted(std::max(time, present));
  }
  for_each([&](Server& board) { board.finish_step(step); });
  return step;
}

// Time cannot go back, and any event of any board may wake a host. So the board with the earliest
// event runs, and no further than the next event of another.
void BoardGroup::run_until_interrupted(Time time) {
  Server* runner = boards_.front();
  for (Time stop = Time::min(); stop < time;) {
    stop = time;
    if (boards_.size() > 1) {
      Time earliest = never;
      for_each([&](Server& board) {
        const Time next = board.simulation().next_event();
        stop = std::min(stop, std::max(next, earliest));
        if (next < earliest) earliest = next, runner = &board;
      });
    }
    runner->with_board([&] {
      if (runner->simulation().run_until_interrupted(stop)) time = now();
    });
  }
  for (Server* board : boards_) {
    if (board != runner) board->with_board([&] { board->simulation().run_until(time); });
  }
}

}  // namespace camsim
