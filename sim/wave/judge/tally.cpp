#include "sim/wave/judge/tally.hpp"

#include <algorithm>

namespace camsim::wave {

void Tally::add(Time length) {
  constexpr std::size_t most_bins = 32;
  ++count_;
  minimum_ = std::min(minimum_, length);
  maximum_ = std::max(maximum_, length);
  for (Bin& bin : bins_) {
    if (std::chrono::abs(length - bin.first) > slack_) continue;
    bin.excess += length - bin.first;
    ++bin.count;
    return;
  }
  if (bins_.size() == most_bins) bins_.erase(std::ranges::min_element(bins_, {}, &Bin::count));
  bins_.push_back({length, {}, 1});
}

Time Tally::typical() const {
  const auto commonest = std::ranges::max_element(bins_, {}, &Bin::count);
  return commonest == bins_.end() ? Time()
                                  : commonest->first + commonest->excess / commonest->count;
}

}  // namespace camsim::wave
