#include "models/mb86s02/detectors.hpp"

#include <algorithm>

#include "models/mb86s02/stage_kernels.hpp"

namespace camsim::mb86s02 {

using namespace imaging;

namespace {

int sum_of_bytes(const Byte* values, int count) {
  int total = 0;
  if (CAMSIM_DONE_BY_AVX2(avx2::sum(values, count, total))) return total;
  return sum_pixels(count, [=](int x) { return values[x]; });
}

ChromaSums sum_of_chroma(const ColourLine& rgb, int first, int count, WhiteLimits limits) {
  ChromaSums sums;
  if (CAMSIM_DONE_BY_AVX2(avx2::sum_chroma(rgb, first, count, limits, sums))) return sums;
  const Byte *red = rgb[0] + first, *green = rgb[1] + first, *blue = rgb[2] + first;
  int white_blue = 0, white_red = 0, white_count = 0, all_blue = 0, all_red = 0;
  for (int x = 0; x < count; ++x) {
    const int y =
        scale_down(full_luma[0] * red[x] + full_luma[1] * green[x] + full_luma[2] * blue[x], 9);
    const int is_white = -static_cast<int>(
        most(magnitude(blue[x] - y) - limits.blue, magnitude(red[x] - y) - limits.red) <= 0);
    all_blue += blue[x] - y;
    all_red += red[x] - y;
    white_blue += (blue[x] - y) & is_white;
    white_red += (red[x] - y) & is_white;
    white_count -= is_white;
  }
  return {{white_blue, white_red, white_count}, {all_blue, all_red, count}};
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
    const ChromaSums sums = sum_of_chroma(rgb, awb_.left, awb_.width, {blue_limit_, red_limit_});
    add_chroma(statistics_.whitish, sums.whitish);
    add_chroma(statistics_.all, sums.all);
  }
}

}  // namespace camsim::mb86s02
