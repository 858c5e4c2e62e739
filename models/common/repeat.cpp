#include "models/common/repeat.hpp"

#include <array>

namespace camsim {

void SampleSink::take_repeat(const Repeat& repeat) {
  std::array<Sample, 16 * Repeat::most_steps> batch;
  for (int pass = 0; pass < repeat.passes;) {
    std::size_t count = 0;
    for (; pass < repeat.passes && count + repeat.cycle.size() <= batch.size(); ++pass) {
      for (int step = 0; step < repeat.steps(); ++step) batch[count++] = repeat.sample(pass, step);
    }
    take({batch.data(), count});
  }
}

}  // namespace camsim
