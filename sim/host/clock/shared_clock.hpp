// The one time that a program and all its boards live in.
#pragma once

#include <ctime>
#include <memory>
#include <optional>
#include <vector>

#include "sim/host/link/board_link.hpp"

namespace camsim {

timespec to_timespec(std::chrono::nanoseconds time);
inline timespec to_timespec(Time time) {
  return to_timespec(std::chrono::ceil<std::chrono::nanoseconds>(time));
}
timeval to_timeval(Time time);
/// Throws a CallFailure for one that the kernel would refuse. What is beyond the end of simulated
/// time comes out as `never`.
Time to_time(const timespec& time);
Time to_time(const timeval& time);

class SharedClock {
 public:
  /// Brings the boards to one time, at which the calendar shows `epoch`.
  SharedClock(std::vector<std::shared_ptr<BoardLink>> boards, std::chrono::seconds epoch);
  SharedClock(const SharedClock&) = delete;
  ~SharedClock();

  /// Since the boards' power-on.
  Time now() const { return boards_time_ + owed_; }
  Time after(Time delay) const { return delay == never ? never : now() + delay; }

  /// False for a clock of CPU time, and for one that does not exist.
  static bool tells_time(clockid_t clock);
  std::chrono::nanoseconds read(clockid_t clock) const;
  /// When that clock will show this.
  Time when(clockid_t clock, const timespec& reading) const;

  /// Moves the program's time on, and leaves the boards behind until `settle`.
  void owe(Time time) { owed_ += time; }
  /// Returns whether anything was owed.
  bool settle();
  /// As Server::advance, for all the boards. Nothing may be owed.
  BoardStep step(Time until);

 private:
  struct Member {
    std::shared_ptr<BoardLink> link;
    BoardStep last = {};
  };

  std::chrono::nanoseconds offset_of(clockid_t clock) const;
  BoardStep summary() const;

  std::vector<Member> boards_;
  Time boards_time_{};
  Time owed_{};
  std::chrono::nanoseconds calendar_offset_{};
};

}  // namespace camsim
