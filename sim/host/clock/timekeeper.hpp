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
#include "sim/host/live/server.hpp"

namespace camsim {

class Timekeeper {
 public:
  static std::vector<Trap> traps();

  /// Fails, saying why, where virtual time cannot work. The process has not begun.
  static void check_access(int process);

  /// Takes the place of the pacer of a server that has started, whose speed becomes a limit.
  Timekeeper(Server& server, SyscallServer& calls, int process,
             std::vector<std::shared_ptr<BoardLink>> boards, std::chrono::seconds epoch);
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

  void charge(Time cost);
  void charge_for_node();
  bool others_wait();
  Time next_deadline() const;
  bool end_due();

  void note_activity();
  void let_compute();
  bool is_spinning();
  void pass_time(const Census::Result& threads);
  /// At `speed` simulated seconds a second at most. Returns whether it has come as far as it may.
  bool step(double speed);

  Server& server_;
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
  std::chrono::microseconds patience_{};
  unsigned calls_served_ = 0;

  Time charged_{};
  Time charged_unchecked_{};  // Since all other threads were last seen to wait.
  std::set<int> pollers_;

  BoardStep boards_;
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
