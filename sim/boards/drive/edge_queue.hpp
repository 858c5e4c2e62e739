// The coming changes of some pins, in order of time. Those of a cycle are kept once, with the
// number of times that they come.
#pragma once

#include <algorithm>
#include <vector>

#include "models/common/repeat.hpp"

namespace camsim {

class EdgeQueue {
 public:
  struct Change {
    ExactTime at = {never};  ///< Of the next time that it comes.
    PinMask levels = 0;
    int times = 1;
    int step = 0;   ///< Its place in its cycle.
    int steps = 0;  ///< Of that cycle.
  };

  /// The next change. Its time is `never` if there is none.
  const Change& front() const { return changes_[next_]; }
  /// How often the whole cycle of `front` is yet to come, counted from there.
  int passes_left() const { return front().times - (front().step > 0 ? 1 : 0); }
  /// The time of the first change that is no part of that cycle.
  Time after_cycle() const { return changes_[next_ + front().steps - front().step].at.whole; }
  /// Whether a change of that cycle next comes after `from` and before `to`.
  bool has_change_between(const ExactTime& from, const ExactTime& to) const {
    if (!(front().at < to)) return false;
    return std::ranges::any_of(std::span(&front() - front().step, front().steps),
                               [&](const Change& one) { return from < one.at && one.at < to; });
  }
  /// Whether any change is yet to come more than once.
  bool has_cycles() const;

  /// Adds a change.
  void push(Time at, PinMask levels) { append({at}, levels, 1, 0, 1); }
  /// Adds so many passes of a cycle. All cycles have the same `period`. If they go on with the last
  /// one, which is the case while only other pins change their ways, they become part of it.
  void push(std::span<const Repeat::Step> cycle, int passes, const Period& period);
  /// Moves on from `front`.
  void pop(const Period& period) {
    Change& change = changes_[next_++];
    if (--change.times == 0) return;
    change.at = period.after(change.at);
    if (change.step + 1 == change.steps) next_ -= change.steps;
  }
  /// Moves on by whole passes of the cycle, which take the time `skipped`. There must be so many.
  void skip(int passes, const Period& skipped);
  /// Frees the room of past changes, if that is worth it.
  void tidy();

 private:
  void append(ExactTime at, PinMask levels, int times, int step, int steps) {
    if (size_ + 1 == changes_.size()) changes_.resize(2 * changes_.size());
    Change& change = changes_[size_++];
    change.at.whole = at.whole, change.at.rest = at.rest;
    change.levels = levels;
    change.times = times, change.step = step, change.steps = steps;
    changes_[size_] = {};
  }
  bool goes_on_with(std::span<const Repeat::Step> cycle, const Period& period) const;

  std::vector<Change> changes_ = std::vector<Change>(16);  // One that never comes follows the last.
  std::size_t size_ = 0;
  std::size_t next_ = 0;
};

}  // namespace camsim
