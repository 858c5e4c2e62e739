// Runs a program on its boards' clock: time stands still while it computes, and leaps while it
// waits.
#pragma once

#include <map>
#include <set>

#include "sim/host/clock/census.hpp"
#include "sim/host/clock/timed_waits.hpp"
#include "sim/host/clock/timers.hpp"
#include "sim/host/clock/vdso.hpp"
#include "sim/host/exec/syscall_server.hpp"
#include "sim/host/live/board_group.hpp"

namespace camsim {

class Timekeeper {
 public:
  static std::vector<Trap> traps();

  /// Fails, saying why, where virtual time cannot work. Call it before `process` starts the
  /// command.
  static void check_access(int process);

  /// Takes over the time of a group that has started. Its first board's speed becomes a limit.
  Timekeeper(BoardGroup& boards, SyscallServer& calls, int process,
             std::vector<std::shared_ptr<BoardLink>> links, std::chrono::seconds epoch);
  Timekeeper(const Timekeeper&) = delete;
  ~Timekeeper();

 private:
  using WallClock = std::chrono::steady_clock;
  using Handler = std::function<void(const TrappedCall&)>;

  void add_handlers();
  void turn();
  void serve(const TrappedCall& call);
  void serve_terminal(const TrappedCall& call);
  void hold(const TrappedCall& call, std::optional<TimedWaits::Wait> wait);

  /// Moves the program's time on by what a call costs, so that a polling loop ends.
  void charge(Time cost);
  void charge_for_node();
  bool others_wait();
  Time next_deadline() const;
  bool end_due();

  void note_activity();
  void let_compute();
  bool is_spinning();
  void pass_time(const Census::Result& threads);
  /// Moves time on, by at most `speed` simulated seconds a second. Returns whether that limit has
  /// been reached.
  bool step(double speed);

  BoardGroup& boards_;
  SyscallServer& calls_;
  CallListener& listener_;
  VdsoPatch vdso_;
  SharedClock clock_;
  Census census_;
  TimedWaits waits_;
  Timers timers_;
  std::map<int, Handler> handlers_;
  int caller_ = 0;

  // How long to wait for the next call before looking at the threads; zero if none may be running.
  std::chrono::microseconds call_timeout_{};
  unsigned calls_served_ = 0;

  Time charged_{};
  Time charged_unchecked_{};  // Since all other threads were last seen to wait.
  std::set<int> pollers_;

  BoardStep last_step_;
  Time stride_ = 20ms;
  Time last_activity_{};
  double pace_ = Pacer::unpaced;
  WallClock::time_point wall_anchor_;
  Time anchor_{};

  struct Spin {
    WallClock::time_point next_look = WallClock::now() + 100ms;
    std::optional<double> last_reading;
    double seconds = 0;
  } spin_;
  bool warned_ = false;
};

}  // namespace camsim
