#include "models/imaging/mono_camera.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/imaging/kernels/kernels.hpp"
#include "models/imaging/output/composite.hpp"

namespace camsim::imaging {

using namespace drive;

namespace {
constexpr int amplifier_step_bits = 2;
constexpr int amplifier_footroom = 2048;  // Electrons; noise swings below black.
}  // namespace

MonoCamera::MonoCamera(const Setup& setup, World& world, VideoOutput& output)
    : output_(output),
      pins_(setup.pins),
      xsub_drains_at_start_(setup.xsub_drains_at_start),
      scan_(setup.schedule.timing(), setup.line, setup.line_start),
      clock_(setup.schedule.timing().clock),
      line_(setup.ccd.geometry.width),
      frame_(setup.schedule, setup.ccd.geometry, false) {
  is_high(pins_, XV1) ? void(charge_.emplace(setup.ccd, world))
                      : void(fast_.emplace(setup.ccd, world));
  photodiodes().start_exposures(setup.exposure_starts);
  photodiodes().set_line_time(setup.schedule.timing().raster().lines(1));
  if (setup.line == 1) next_frame_start_ = setup.line_start;
  set_gamma(1);
}

void MonoCamera::set_gamma(double gamma) {
  constexpr double white_clip = 1.09;
  const int black = video_black(*frame_.schedule.timing().television);
  amplifier_.resize(1 << 13);
  for (std::size_t n = 0; n < amplifier_.size(); ++n) {
    const double electrons = static_cast<double>(n << amplifier_step_bits) - amplifier_footroom;
    const double signal =
        std::min(electrons * CcdPhysics::microvolts_per_electron / white_microvolts, white_clip);
    amplifier_[n] = static_cast<std::int16_t>(
        black +
        std::lround((video_white - black) * (signal > 0 ? std::pow(signal, gamma) : signal)));
  }
}

void MonoCamera::take(std::span<const Sample> samples) {
  for (const auto& [at, levels] : samples) {
    if (!levels_ && charge_)
      charge_->preset(xsub_drains_at_start_ ? levels : levels | mask_of(XSUB));
    // Without a known line, an HD or VD that is low from the start has only just fallen.
    const PinMask changed =
        levels ^ levels_.value_or(scan_.line() == 0 ? levels | Scan::pins : levels);
    levels_ = levels;

    const int line = scan_.line();
    if (scan_.follow(at, changed & ~levels)) end_line(line);
    if (line == 0 && at == Time::zero() && scan_.line() != 0) scan_.take_for_line_one();
    if (scan_.line() == 1 && line != 1) next_frame_start_ = scan_.line_start();

    if (charge_) {
      follow_charge(at, levels, changed);
    } else if (fast_->follow(at, levels, changed)) {
      const auto pixels =
          fast_->line().subspan(fast_->photodiodes().type().geometry.black_left, line_.size());
      std::copy_n(pixels.data(), pixels.size(), line_.data());
    }
  }
}

void MonoCamera::follow_charge(Time at, PinMask levels, PinMask changed) {
  // Clocks that the samples lack are made from H1: H2 is its inverse, and RG comes with its rise.
  if (!is_high(pins_, H2)) {
    levels = with_level(levels, mask_of(H2), !is_high(levels, H1));
    changed = with_level(changed, mask_of(H2), is_high(changed, H1));
  }
  const PinMask rose = changed & levels;
  if (!is_high(pins_, RG)) {
    levels = with_level(levels, mask_of(RG), false);
    if (is_high(rose, H1)) charge_->reset_node();
  }
  charge_->follow(at, levels, changed);
  if (is_high(rose, SHP)) reference_microvolts_ = charge_->output_microvolts();
  if (is_high(pins_, SHD) ? !is_high(rose, SHD) : !is_high(changed & ~levels, H1)) return;

  const Tick x = clock_.tick_at(at - scan_.line_start()) - frame_.layout.first_clock;
  if (x < 0 || x >= std::ssize(line_)) return;
  line_[x] =
      (reference_microvolts_ - charge_->output_microvolts()) / CcdPhysics::microvolts_per_electron;
}

void MonoCamera::end_line(int line) {
  if (charge_ && !is_high(pins_, H1)) {
    const CcdGeometry& chip = charge_->photodiodes().type().geometry;
    for (int x = 0; x < chip.width; ++x)
      line_[x] = charge_->horizontal_charge(chip.dummy_bits + chip.black_left + x);
    for (int cell = 0; cell < chip.dummy_bits + chip.columns(); ++cell)
      charge_->shift_horizontally();
  }
  if (const auto row = frame_.layout.row_of(line)) {
    if (*row == 0) {
      flush();
      frame_.start = std::exchange(next_frame_start_, never);
      rows_done_ = 0;
    }
    look_up_shifted(line_.data(), amplifier_footroom, amplifier_step_bits, amplifier_,
                    frame_.y.width, frame_.y[*row]);
    ++rows_done_;
    if (*row == frame_.y.height - 1) publish();
  }
  std::ranges::fill(line_, 0);
}

void MonoCamera::flush() {
  constexpr int rows_in_blanking = 8;
  if (rows_done_ >= frame_.y.height - rows_in_blanking) publish();
}

void MonoCamera::publish() {
  if (muted_) frame_.start = never;
  if (frame_.start == never) return;
  frame_.repeat_last_row();
  frame_.to_picture(picture_);
  if (output_.wants(composite_form)) encode_composite(frame_, false, picture_);
  frame_.start = never;
  output_.publish(picture_);
}

}  // namespace camsim::imaging
