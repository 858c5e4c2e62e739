// The live boards of a process, on one event loop and one clock. Boards of the same speed stay
// together just behind the wall clock, so that nothing reaches a host early. In lockstep, a
// program's virtual time moves them all instead.
#pragma once

#include <functional>
#include <set>
#include <vector>

#include "sim/host/live/server.hpp"

namespace camsim {

class BoardGroup {
 public:
  /// Each `Server` joins a group as it is made. The group must outlive it.
  BoardGroup();
  BoardGroup(const BoardGroup&) = delete;

  /// For watches that belong to no board.
  EventLoop& loop() { return loop_; }
  /// Returns the pace of the board that joined first, which in lockstep holds for all.
  const Pacer& first_pacer() const { return boards_.front()->pacer(); }
  /// Returns whether a client of any board waits for simulated time to pass.
  bool has_waits() const;
  /// Returns the time of the board that is furthest on.
  Time latest_time();

  /// Notes that a board is to write `file`. Fails if another output has claimed the same plain
  /// file.
  void claim_file(const Path& file);

  /// Starts every board's services. Call it when nothing can be refused any more, because it
  /// replaces the user's files.
  void start();
  bool has_started() const { return started_; }
  /// Brings boards of the same speed to one time, as their power-ons differ in length. It leaves
  /// alone a board that is paused, or whose hosts are to see its power-on.
  void align();
  /// Runs the boards until `finished`, which is asked at the start and after each signal.
  void run(const std::function<bool()>& finished);
  /// Waits for a host or for a board's next event, and runs each board as far as its pace allows.
  void turn();

  /// From now on `run` calls `turn` in place of its own, and only `advance` moves time.
  void enter_lockstep(std::function<void()> turn);
  void leave_lockstep() { lockstep_turn_ = nullptr; }
  bool in_lockstep() const { return lockstep_turn_ != nullptr; }
  /// Moves all boards towards `time`, and hands the hosts what came of it. An interruptible step
  /// takes no time if it finds input. Otherwise it needs the boards at one time, and leaves them
  /// all at the first moment at which any has something for a host.
  BoardStep advance(Time time, Stepping manner);

 private:
  friend class Server;

  template <typename Work>
  void for_each(const Work& work);
  template <typename Work>
  void for_each_at(double speed, const Work& work);

  void catch_up();
  void catch_up_at(double speed);
  void run_until_interrupted(Time time);

  EventLoop loop_;
  std::vector<Server*> boards_;
  std::function<void()> lockstep_turn_;
  std::set<Path> claimed_files_;
  bool started_ = false;
  bool warned_of_lag_ = false;
};

}  // namespace camsim
