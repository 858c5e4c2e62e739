#include "models/mb86s02/processor.hpp"

#include <algorithm>
#include <array>

namespace camsim::mb86s02 {

namespace {

/// `Line::extend`, for only the two pixels that a stage reads past each end.
void extend_mosaic(ByteLine& line) {
  std::copy_n(line.data(), 2, line.data() - 2);
  std::copy_n(line.data() + line.width() - 2, 2, line.data() + line.width());
}

}  // namespace

void Processor::begin_frame(WhiteBalance balance, imaging::Picture& picture) {
  balance_ = balance;
  first_row_ = first_scanned_row(registers_);
  follow_gamma_registers();
  detectors_.begin_frame(registers_);
  output_.begin_frame(registers_, picture);
}

void Processor::follow_gamma_registers() {
  const int first = Registers::Name("G_I2").bits().address;
  const int last = Registers::Name("G_OFF2").bits().address;
  const ByteView present = registers_.bytes().subspan(first, last - first + 1);
  if (std::ranges::equal(present, gamma_registers_)) return;
  gamma_registers_.assign(present.begin(), present.end());
  gamma_ = gamma_table(registers_);
}

void Processor::run_line(int line, imaging::Picture& picture) {
  const auto slot = [line](int lines_ago) { return (line + 3 - lines_ago) % 3; };
  detectors_.take_codes(line, codes_);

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
  detectors_.take_colours(line - pipeline_delay, rgb_, encoded_);
  output_.take(line - pipeline_delay, encoded_, picture);
}

}  // namespace camsim::mb86s02
