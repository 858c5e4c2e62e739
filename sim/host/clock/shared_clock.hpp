// The one time that a program and all its boards live in.
#pragma once

#include <ctime>
#include <memory>
#include <vector>

#include "sim/host/link/board_link.hpp"
#include "sim/host/live/board_group.hpp"

namespace camsim {

timespec to_timespec(std::chrono::nanoseconds time);
inline timespec to_timespec(Time time) {
  return to_timespec(std::chrono::ceil<std::chrono::nanoseconds>(time));
}
timeval to_timeval(Time time);
/// Converts a program's timeout. Throws a CallFailure for one that the kernel would refuse, and
/// returns `never` for one of more than 30 days.
Time to_time(const timespec& time);
Time to_time(const timeval& time);

class SharedClock {
 public:
  /// Brings the boards to one time, at which the calendar shows `epoch`. The nodes behind `links`
  /// read this clock for as long as it exists.
  SharedClock(BoardGroup& boards, std::vector<std::shared_ptr<BoardLink>> links,
              std::chrono::seconds epoch);
  SharedClock(const SharedClock&) = delete;
  ~SharedClock();

  /// Returns the program's time since the boards' power-on.
  Time now() const { return boards_time_ + owed_; }
  Time after(Time delay) const { return delay == never ? never : now() + delay; }

  /// Returns false for a clock of CPU time, and for one that does not exist.
  static bool tells_time(clockid_t clock);
  std::chrono::nanoseconds read(clockid_t clock) const;
  /// Returns the time at which `clock` will show `reading`.
  Time when(clockid_t clock, const timespec& reading) const;

  /// Moves the program's time on, and leaves the boards behind until `settle`.
  void owe(Time time) { owed_ += time; }
  /// Runs the boards up to the program's time. Returns whether they were behind.
  bool settle();
  /// Takes an interruptible step; see `BoardGroup::advance`. Call `settle` first.
  BoardStep step(Time until);

 private:
  std::chrono::nanoseconds offset_of(clockid_t clock) const;

  BoardGroup& boards_;
  std::vector<std::shared_ptr<BoardLink>> links_;
  Time boards_time_{};
  Time owed_{};
  std::chrono::nanoseconds calendar_offset_{};
};

}  // namespace camsim
