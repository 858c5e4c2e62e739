#include "models/mb86s02/processor.hpp"

#include <algorithm>
#include <array>

#include "models/imaging/kernels.hpp"
#include "models/imaging/simd.hpp"

namespace camsim::mb86s02 {

using namespace imaging;

namespace {

/// `Line::extend`, for only the two pixels that a stage reads past each end.
void extend_mosaic(ByteLine& line) {
  std::copy_n(line.data(), 2, line.data() - 2);
  std::copy_n(line.data() + line.width() - 2, 2, line.data() + line.width());
}

}  // namespace

void Processor::begin_frame(WhiteBalance balance, Picture& picture) {
  balance_ = balance;
  gamma_ = gamma_table(registers_);
  window_ = output_window(registers_);
  agc_window_ = agc_window(registers_);
  awb_window_ = awb_window(registers_);
  statistics_ = {};

  const int shrink = registers_.is("MD1.QCIF") ? 2 : 1;
  const int pairs = window_.width / shrink / 2;
  const int rows = window_.height / shrink;
  picture.coding = registers_.is("MD2.YUV") ? Picture::Coding::yuv : Picture::Coding::ycbcr;
  if (picture.cb.width == pairs && picture.cb.height == rows) return;
  picture.y = {2 * pairs, rows};
  picture.cb = picture.cr = {pairs, rows};
}

void Processor::run_line(int line, Picture& picture) {
  const auto slot = [line](int lines_ago) { return (line + 3 - lines_ago) % 3; };
  statistics_.line_sums[line] = sum_pixels(
      active_width, [codes = codes_.data() + first_active_column](int x) { return codes[x]; });

  extend_mosaic(codes_);
  const bool median = !registers_.is("MD1.NO_MEDIAN");
  if (median) median_filter(codes_, filtered_);
  adjust_levels(registers_, balance_, is_red_row(line), median ? filtered_ : codes_,
                levelled_[slot(0)]);
  extend_mosaic(levelled_[slot(0)]);

  if (registers_.is("MD1.MONOCHROME")) {
    rgb_.channels.fill(levelled_[slot(1)]);
  } else {
    demosaic(!is_red_row(line), levelled_[slot(2)], levelled_[slot(1)], levelled_[slot(0)], rgb_);
  }
  correct_colour(registers_, rgb_, corrected_[slot(0)]);
  if (line < pipeline_delay) return;

  if (registers_.is("MD1.NO_APERTURE")) {
    rgb_ = corrected_[slot(1)];
  } else {
    correct_aperture(registers_, corrected_[slot(2)], corrected_[slot(1)], corrected_[slot(0)],
                     rgb_);
  }
  if (!registers_.is("MD1.NO_GAMMA")) apply_gamma(gamma_, rgb_);
  encode_colour(registers_, rgb_, encoded_);
  detect(line - pipeline_delay);
  if (window_.has_row(line - pipeline_delay)) put_out(line - pipeline_delay, picture);
}

void Processor::detect(int line) {
  const auto first_column = [&](const Window& window) {
    if (!registers_.is("MD1.MIRROR")) return window.left;
    return std::min(mirrored_column(window.left + window.width - 1), array_width - window.width);
  };
  if (agc_window_.has_row(line)) {
    statistics_.luma += sum_pixels(
        agc_window_.width, [y = encoded_[0] + first_column(agc_window_)](int x) { return y[x]; });
    statistics_.luma_pixels += agc_window_.width;
  }
  if (!awb_window_.has_row(line)) return;
  const int first = first_column(awb_window_);
  const auto sums =
      vectorised([red = rgb_[0] + first, green = rgb_[1] + first, blue = rgb_[2] + first,
                  count = awb_window_.width, blue_limit = registers_.get("W_LIMB"),
                  red_limit = registers_.get("W_LIMR")] {
        int white_blue = 0, white_red = 0, white_count = 0, all_blue = 0, all_red = 0;
        for (int x = 0; x < count; ++x) {
          const int y = scale_down(153 * red[x] + 301 * green[x] + 58 * blue[x], 9);
          const int is_white = -static_cast<int>(
              most(magnitude(blue[x] - y) - blue_limit, magnitude(red[x] - y) - red_limit) <= 0);
          all_blue += blue[x] - y;
          all_red += red[x] - y;
          white_blue += (blue[x] - y) & is_white;
          white_red += (red[x] - y) & is_white;
          white_count -= is_white;
        }
        return std::array<Statistics::Chroma, 2>{
            {{white_blue, white_red, white_count}, {all_blue, all_red, count}}};
      });
  for (const auto& [total, part] :
       {std::pair{&statistics_.whitish, sums[0]}, {&statistics_.all, sums[1]}}) {
    *total = {total->blue + part.blue, total->red + part.red, total->pixels + part.pixels};
  }
}

/// A window that runs off the array repeats the array's edge, which is optical black.
void Processor::gather_window(const Byte* from, Byte* to) const {
  const bool mirror = registers_.is("MD1.MIRROR");
  const int first = mirror ? mirrored_column(window_.left + window_.width - 1) : window_.left;
  const int begin = std::clamp(-first, 0, window_.width);
  const int end = std::clamp(array_width - first, begin, window_.width);
  std::fill_n(to, window_.width, from[2]);
  std::copy(from + (first + begin), from + (first + end), to + begin);
  if (mirror) std::reverse(to, to + window_.width);
}

void Processor::put_out(int line, Picture& picture) {
  const bool qcif = registers_.is("MD1.QCIF");
  const int number = line - window_.top;
  ColourLine& present = windowed_[number % 2];
  for (int channel = 0; channel < 3; ++channel) gather_window(encoded_[channel], present[channel]);
  if (qcif && number % 2 == 0) return;

  // 00 and FF are kept for the timing codes.
  const int reserved = registers_.is("MD1.NO_HEADERS") ? 0 : 1;
  Plane<Byte>* planes[] = {&picture.y, &picture.cb, &picture.cr};
  for (int channel = 0; channel < 3; ++channel) {
    const Byte* a = present[channel];
    const Byte* b = windowed_[0][channel];
    Byte* out = (*planes[channel])[qcif ? number / 2 : number];
    const Byte low = limit(registers_.get("Y_LIM_YL", 2 * channel), reserved, 255 - reserved);
    const Byte high = limit(registers_.get("Y_LIM_YH", 2 * channel), reserved, 255 - reserved);
    const auto put = [&](auto mean) {
      for_each_pixel(planes[channel]->width,
                     [=](int x) { out[x] = limit_byte(mean(x), low, high); });
    };
    const auto pair_at = [=](const Byte* row, int x) { return row[2 * x] + row[2 * x + 1]; };
    if (!qcif && channel == 0) {
      put([=](int x) { return a[x]; });
    } else if (!qcif) {
      put([=](int x) { return scale_down(pair_at(a, x), 1); });
    } else if (channel == 0) {
      put([=](int x) { return scale_down(pair_at(a, x) + pair_at(b, x), 2); });
    } else {
      put([=](int x) {
        return scale_down(
            pair_at(a, 2 * x) + pair_at(a, 2 * x + 1) + pair_at(b, 2 * x) + pair_at(b, 2 * x + 1),
            3);
      });
    }
  }
}

}  // namespace camsim::mb86s02
