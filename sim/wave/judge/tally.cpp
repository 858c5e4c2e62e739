#include "sim/wave/judge/tally.hpp"

#include <algorithm>

namespace camsim::wave {

void Tally::Bin::add(Time length) {
  excess += length - lengths[0].length;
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
    if (std::chrono::abs(length - bin.lengths[0].length) <= slack_) return bin.add(length);
  }
  if (bins_.size() == most_bins) drop_rarest();
  bins_.push_back({{{{length, 1}}}});
}

// A pixel clock has hundreds of phases, so this runs for most of its edges.
void Tally::drop_rarest() {
  const auto lone = std::ranges::find(bins_, 1, &Bin::count);
  bins_.erase(lone != bins_.end() ? lone : std::ranges::min_element(bins_, {}, &Bin::count));
}

Time Tally::typical() const {
  if (bins_.empty() || is_rounded_) return mean();
  return std::ranges::max_element(commonest().lengths, {}, &Occurrences::count)->length;
}

Time Tally::mean() const {
  if (bins_.empty()) return {};
  return commonest().lengths[0].length + commonest().excess / commonest().count;
}

const Tally::Bin& Tally::commonest() const {
  return *std::ranges::max_element(bins_, {}, &Bin::count);
}

}  // namespace camsim::wave
