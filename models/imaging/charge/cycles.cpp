#include "models/imaging/charge/cycles.hpp"

#include <algorithm>

namespace camsim::imaging {

Cycles leading_cycles(std::span<const Sample> samples) {
  constexpr std::size_t fewest_passes = 4;
  constexpr std::size_t most_samples = 1 << 14;  // Their packets and signals stay in the cache.
  constexpr std::size_t samples_between_looks = Repeat::most_steps;
  samples = samples.first(std::min(samples.size(), most_samples));
  for (std::size_t length = 1;
       length <= Repeat::most_steps && length * fewest_passes <= samples.size(); ++length) {
    std::size_t end = length;
    while (end < samples.size() && samples[end].levels == samples[end - length].levels) ++end;
    if (end < length * fewest_passes) continue;
    return {samples.first(end - end % length), static_cast<int>(length),
            static_cast<int>(end / length)};
  }
  const std::size_t length = std::min(samples.size(), samples_between_looks);
  return {samples.first(length), static_cast<int>(length), 1};
}

}  // namespace camsim::imaging
