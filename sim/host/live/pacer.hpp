// Keeps simulated time just behind the wall clock, so that nothing reaches a host early.
#pragma once

#include <functional>
#include <list>

#include "sim/host/os/event_loop.hpp"
#include "sim/simulation/simulation.hpp"

namespace camsim {

class Pacer {
 public:
  static constexpr double unpaced = 0;

  /// Something for which a client waits. A paused board runs for it, and stops at its very end.
  struct Errand {
    Time deadline;
    std::function<bool()> done = {};
    std::function<void()> then = {};
    std::function<bool()> abandoned = {};
  };

  /// `speed` is simulated seconds per second.
  Pacer(Simulation& simulation, EventLoop& loop, double speed);
  Pacer(const Pacer&) = delete;
  ~Pacer();

  /// Waits for a host or for the board's next event, and runs the board up to the present.
  void turn();
  /// From now on the board is brought up to the present before each handler of the event loop.
  void take_over();
  /// Forgets the wall-clock time that has passed since the board last ran.
  void anchor();

  double speed() const { return speed_; }
  void set_speed(double speed) { speed_ = speed, anchor(); }
  bool paused() const { return paused_; }
  void set_paused(bool paused) { paused_ = paused, anchor(); }
  void add(Errand errand) { errands_.push_back(std::move(errand)); }

  /// What to add to simulated time to get the monotonic clock's.
  std::chrono::nanoseconds clock_offset() const;
  /// While this holds, events are handed over promptly.
  std::function<bool()> is_watched = [] { return false; };

  bool has_errands() const { return !errands_.empty(); }
  /// When they next need looking at.
  Time errands_due() const;
  void end_errands();
  /// Ends the errands for which nobody waits any more.
  void end_abandoned();

 private:
  using WallClock = std::chrono::steady_clock;

  Time due() const;
  Time patience() const;
  void catch_up();
  void turn_paced();
  bool bus_is_busy() const;
  void turn_unpaced();
  void turn_paused();

  Simulation& simulation_;
  EventLoop& loop_;
  double speed_;
  bool paused_ = false;
  std::list<Errand> errands_;
  WallClock::time_point wall_anchor_;
  Time simulated_anchor_{};
  bool warned_ = false;
  bool host_was_answered_ = false;
};

/// "max" or a number.
double parse_speed(std::string_view text);

}  // namespace camsim
