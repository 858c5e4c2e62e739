#include "models/mb86s02/detectors.hpp"

#include <algorithm>

#include "models/mb86s02/stage_kernels.hpp"

namespace camsim::mb86s02 {

using namespace imaging;

namespace {

int sum_of_bytes(const Byte* values, int count) {
  int total = 0;
  kernels::sum(values, count, total);
  return total;
}

void add_chroma(Statistics::Chroma& total, const Statistics::Chroma& part) {
  total = {total.blue + part.blue, total.red + part.red, total.pixels + part.pixels};
}

}  // namespace

void Detectors::begin_frame(const Registers& registers) {
  const auto on_array = [&](Window window) {
    if (registers.is("MD1.MIRROR")) {
      window.left =
          std::min(mirrored_column(window.left + window.width - 1), array_width - window.width);
    }
    return window;
  };
  agc_ = on_array(agc_window(registers));
  awb_ = on_array(awb_window(registers));
  blue_limit_ = registers.get("W_LIMB");
  red_limit_ = registers.get("W_LIMR");
  statistics_ = {};
}

void Detectors::take_codes(int line, const ByteLine& codes) {
  if (line >= frame_lines) return;  // Only the tallest windows add these lines.
  statistics_.line_sums[line] = sum_of_bytes(codes.data() + first_active_column, active_width);
}

void Detectors::take_colours(int line, const ColourLine& rgb, const ColourLine& encoded) {
  if (agc_.has_row(line)) {
    statistics_.luma += sum_of_bytes(encoded[0] + agc_.left, agc_.width);
    statistics_.luma_pixels += agc_.width;
  }
  if (awb_.has_row(line)) {
    ChromaSums sums;
    kernels::sum_chroma(rgb, awb_.left, awb_.width, {blue_limit_, red_limit_}, sums);
    add_chroma(statistics_.whitish, sums.whitish);
    add_chroma(statistics_.all, sums.all);
  }
}

}  // namespace camsim::mb86s02
