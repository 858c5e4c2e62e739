#include "sim/wave/judge/tally.hpp"

#include <algorithm>

namespace camsim::wave {

void Tally::Bin::add(Time length) {
  excess += length - lengths[0].first;
  ++count;
  for (auto& [known, times] : lengths) {
    if (times > 0 && known != length) continue;
    known = length;
    ++times;
    return;
  }
}

void Tally::add(Time length) {
  constexpr std::size_t most_bins = 32;
  ++count_;
  minimum_ = std::min(minimum_, length);
  maximum_ = std::max(maximum_, length);
  for (Bin& bin : bins_) {
    if (std::chrono::abs(length - bin.lengths[0].first) <= slack_) return bin.add(length);
  }
  if (bins_.size() == most_bins) bins_.erase(std::ranges::min_element(bins_, {}, &Bin::count));
  bins_.push_back({{{{length, 1}}}});
}

Time Tally::typical() const {
  if (bins_.empty() || is_rounded_) return mean();
  return std::ranges::max_element(commonest().lengths, {}, &std::pair<Time, Tick>::second)->first;
}

Time Tally::mean() const {
  if (bins_.empty()) return {};
  return commonest().lengths[0].first + commonest().excess / commonest().count;
}

const Tally::Bin& Tally::commonest() const {
  return *std::ranges::max_element(bins_, {}, &Bin::count);
}

}  // namespace camsim::wave
