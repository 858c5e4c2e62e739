#include "sim/boards/drive/edge_queue.hpp"

namespace camsim {

bool EdgeQueue::has_cycles() const {
  return std::ranges::any_of(std::span(changes_).first(size_),
                             [](const Change& change) { return change.times > 1; });
}

bool EdgeQueue::goes_on_with(std::span<const Repeat::Step> cycle, const Period& period) const {
  if (size_ == 0 || changes_[size_ - 1].steps != std::ssize(cycle)) return false;
  return std::ranges::equal(std::span(changes_).subspan(size_ - cycle.size(), cycle.size()), cycle,
                            [&](const Change& last, const Repeat::Step& next) {
                              return last.levels == next.levels && last.times > 0 &&
                                     period.after(last.at, last.times) == next.at;
                            });
}

void EdgeQueue::push(std::span<const Repeat::Step> cycle, int passes, const Period& period) {
  const auto steps = static_cast<int>(cycle.size());
  if (goes_on_with(cycle, period)) {
    for (std::size_t n = size_ - steps; n < size_; ++n) changes_[n].times += passes;
    return;
  }
  for (int n = 0; n < steps; ++n) append(cycle[n].at, cycle[n].levels, passes, n, steps);
}

void EdgeQueue::skip(int passes, const Period& skipped) {
  const std::size_t first = next_ - front().step;
  const std::size_t last = first + front().steps;
  if (front().times == passes) next_ = last;
  for (std::size_t n = first; n < last; ++n) {
    changes_[n].at = skipped.after(changes_[n].at);
    changes_[n].times -= passes;
  }
}

void EdgeQueue::tidy() {
  const std::size_t past = next_ - front().step;
  if (2 * past <= size_) return;
  std::copy(&changes_[past], &changes_[size_] + 1, changes_.data());
  size_ -= past;
  next_ -= past;
}

}  // namespace camsim
