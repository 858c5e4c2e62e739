#include "models/mb86s02/output_stage.hpp"

#include <algorithm>

#include "models/mb86s02/stage_kernels.hpp"

namespace camsim::mb86s02 {

using namespace imaging;

std::array<int, 2> picture_size(const Registers& registers) {
  const Window window = output_window(registers);
  const int shrink = registers.is("MD1.QCIF") ? 2 : 1;
  return {window.width / shrink / 2 * 2, window.height / shrink};
}

void OutputStage::begin_frame(const Registers& registers, Picture& picture) {
  window_ = output_window(registers);
  mirror_ = registers.is("MD1.MIRROR");
  qcif_ = registers.is("MD1.QCIF");
  // 00 and FF are kept for the timing codes.
  const int reserved = registers.is("MD1.NO_HEADERS") ? 0 : 1;
  for (int channel = 0; channel < 3; ++channel) {
    lowest_[channel] = limit(registers.get("Y_LIM_YL", 2 * channel), reserved, 255 - reserved);
    highest_[channel] = limit(registers.get("Y_LIM_YH", 2 * channel), reserved, 255 - reserved);
  }

  const auto [columns, rows] = picture_size(registers);
  const int pairs = columns / 2;
  picture.coding = registers.is("MD2.YUV") ? Picture::Coding::yuv : Picture::Coding::ycbcr;
  if (picture.cb.width == pairs && picture.cb.height == rows) return;
  picture.y = {2 * pairs, rows};
  picture.cb = picture.cr = {pairs, rows};
}

/// A window that runs off the array repeats the array's edge, which is optical black.
/// QCIF always takes the copy, since it keeps a line for the next.
const Byte* OutputStage::window_of(const Byte* line, Byte* copy) const {
  const int first = mirror_ ? mirrored_column(window_.left + window_.width - 1) : window_.left;
  if (!mirror_ && !qcif_ && first + window_.width <= array_width) return line + first;
  const int begin = std::clamp(-first, 0, window_.width);
  const int end = std::clamp(array_width - first, begin, window_.width);
  std::fill_n(copy, window_.width, line[2]);
  std::copy(line + (first + begin), line + (first + end), copy + begin);
  if (mirror_) std::reverse(copy, copy + window_.width);
  return copy;
}

void OutputStage::take(int line, const ColourLine& encoded, Picture& picture) {
  if (!window_.has_row(line)) return;
  const int number = line - window_.top;
  Plane<Byte>* planes[] = {&picture.y, &picture.cb, &picture.cr};
  for (int channel = 0; channel < 3; ++channel) {
    const Byte* a = window_of(encoded[channel], copies_[number % 2][channel]);
    if (qcif_ && number % 2 == 0) continue;
    const Byte* b = copies_[0][channel];
    Byte* out = (*planes[channel])[qcif_ ? number / 2 : number];
    const int width = planes[channel]->width;
    const kernels::CodeLimits limits{lowest_[channel], highest_[channel]};
    if (!qcif_ && channel == 0) {
      kernels::limit_codes(a, limits, width, out);
    } else if (!qcif_) {
      kernels::average_2x1(a, limits, width, out);
    } else if (channel == 0) {
      kernels::average_2x2(a, b, limits, width, out);
    } else {
      kernels::average_4x2(a, b, limits, width, out);
    }
  }
}

}  // namespace camsim::mb86s02
