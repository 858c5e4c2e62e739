// A timing generator with very short lines and frames, for property tests that follow every edge.
#pragma once

#include <random>

#include "models/common/drive_render.hpp"
#include "models/common/frame_schedule.hpp"
#include "tests/support/catch.hpp"

namespace camsim::test {

/// For the thousands of choices in a waveform, which RapidCheck would take long over.
class Choices {
 public:
  /// From `low` to `high`, with both.
  int from(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1U)); }
  bool one_in(int count) { return from(1, count) == 1; }
  template <typename Value>
  Value among(std::initializer_list<Value> values) {
    return values.begin()[from(0, static_cast<int>(values.size()) - 1)];
  }

 private:
  std::mt19937 engine_{*rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<unsigned>()))};
};

inline constexpr Television few_lines = [] {
  Television television = eia;
  television.lines = 13;
  return television;
}();

/// Its clock's period is a whole number of picoseconds, or any fraction more.
inline DriveTiming short_timing(Choices& any) {
  DriveTiming timing{
      &few_lines,
      any.among<Frequency>({{315'000'000, 22}, {12'500'000}, {any.from(10'000'000, 15'000'000)}})};
  timing.line_clocks = 96;
  timing.hd_width = 9, timing.vd_half_lines = 2;
  timing.sync_start = 1, timing.sync_width = 5;
  timing.pause_start = 4, timing.pause_width = 36;
  timing.transfer_start = 6, timing.transfer_step = 4;
  timing.xsub_fall = 11, timing.xsub_rise = 17;
  timing.odd_readout_line = 2, timing.even_readout_line = 8;
  timing.xsg_fall = 60, timing.xsg_width = 4, timing.xsg_margin = 2;
  return timing;
}

}  // namespace camsim::test
