// Keeps simulated time just behind the wall clock, so that nothing reaches a host early.
#pragma once

#include "sim/boards/simulation.hpp"
#include "sim/host/event_loop.hpp"

namespace camsim {

class Pacer {
 public:
  static constexpr double unpaced = 0;

  /// `speed` is simulated seconds per second.
  Pacer(Simulation& simulation, EventLoop& loop, double speed);
  Pacer(const Pacer&) = delete;
  ~Pacer();

  /// Waits for a host or for the board's next event, and runs the board up to the present.
  void turn();

 private:
  using WallClock = std::chrono::steady_clock;

  Time due() const;
  Time patience() const;
  void catch_up();
  void anchor();

  Simulation& simulation_;
  EventLoop& loop_;
  double speed_;
  WallClock::time_point wall_anchor_;
  Time simulated_anchor_{};
  bool warned_ = false;
};

/// "max" or a number.
double parse_speed(std::string_view text);

}  // namespace camsim
