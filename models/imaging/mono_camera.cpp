#include "models/imaging/mono_camera.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/imaging/charge/cycles.hpp"
#include "models/imaging/kernels/kernels.hpp"
#include "models/imaging/output/composite.hpp"

namespace camsim::imaging {

using namespace drive;

namespace {
constexpr PinMask slow_pins = Scan::pins | ChargeCcd::vertical_pins;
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
      frame_(setup.schedule, setup.ccd.geometry, false),
      blanking_(clock_.time_of(frame_.layout.first_clock)) {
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
  if (!charge_ || (pins_ & pixel_rate_pins) == 0) {
    for (const Sample& sample : samples) follow(sample);
    return;
  }
  while (!samples.empty()) {
    const Cycles cycles = leading_cycles(samples);
    follow_cycles(cycles);
    samples = samples.subspan(cycles.samples.size());
  }
}

void MonoCamera::take_repeat(const Repeat& repeat) {
  charge_ ? follow_cycles(repeat) : SampleSink::take_repeat(repeat);
}

template <typename Passes>
void MonoCamera::follow_cycles(const Passes& cycles) {
  // The vertical pins act first in any case. Taken alone, they leave a pass that can be repeated.
  const Sample first = cycles.sample(0, 0);
  if (const PinMask changed = first.levels ^ levels_.value_or(first.levels);
      (changed & ChargeCcd::vertical_pins) != 0 && (changed & Scan::pins) == 0) {
    levels_ = *levels_ ^ (changed & ChargeCcd::vertical_pins);
    charge_->follow_vertical(first.at, *levels_, changed);
  }
  const int done = charge_->follow_cycle(cycles.passes, [&](int pass) {
    const std::optional<PinMask> before = levels_;
    PinMask moved = 0;
    sampling_steps_.clear();
    for (int step = 0; step < cycles.steps(); ++step) {
      const Sample sample = cycles.sample(pass, step);
      moved |= sample.levels ^ before.value_or(0);
      if (follow(sample)) sampling_steps_.push_back(step);
    }
    return levels_ == before && (moved & slow_pins) == 0;
  });
  if (done < cycles.passes && !sampling_steps_.empty()) place_signals(cycles, done);
}

/// Puts the signals of the passes from `first_pass` on where their times say.
template <typename Passes>
void MonoCamera::place_signals(const Passes& cycles, int first_pass) {
  const int count = cycles.passes - first_pass;
  const Time last = cycles.sample(cycles.passes - 1, sampling_steps_.back()).at;
  if (is_in_blanking(last)) return;
  const Time first = cycles.sample(first_pass, sampling_steps_.front()).at;
  // Rounding moves a repeat's time by less than this from a straight line.
  constexpr Time margin(2);
  const Tick last_pixel = pixel_at(last + margin);
  const Tick first_pixel = pixel_at(first - margin);
  const Tick width = std::ssize(line_);
  if (first_pixel >= width) return;
  Tick x = std::max<Tick>(first_pixel, 0);
  if (std::is_same_v<Passes, Repeat> && sampling_steps_.size() == 1 &&
      last_pixel - first_pixel == count - 1 && pixel_at(first + margin) == first_pixel &&
      pixel_at(last - margin) == last_pixel) {
    std::copy_n(charge_->node().repeated_signals(0) + (x - first_pixel),
                std::min(last_pixel + 1, width) - x, &line_[x]);
    return;
  }

  Clock::Stepper next_pixel(clock_, frame_.layout.first_clock + x);
  --x;
  for (int pass = 0; pass < count; ++pass) {
    for (int n = 0; const int step : sampling_steps_) {
      const Time at = cycles.sample(first_pass + pass, step).at - scan_.line_start();
      for (; next_pixel.time() <= at; next_pixel.step()) {
        if (++x == width) return;
      }
      if (x >= 0) line_[x] = charge_->node().repeated_signals(n)[pass];
      ++n;
    }
  }
}

Tick MonoCamera::pixel_at(Time at) const {
  return clock_.tick_at(at - scan_.line_start()) - frame_.layout.first_clock;
}

/// Returns whether the sample takes a pixel's signal.
bool MonoCamera::follow(const Sample& sample) {
  const auto [at, levels] = sample;
  PinMask changed = levels ^ levels_.value_or(0);
  if (!levels_ || (changed & Scan::pins) != 0) changed = follow_scan(at, levels);
  levels_ = levels;
  if (charge_) return follow_charge(at, levels, changed);
  if (fast_->follow(at, levels, changed)) {
    const auto pixels =
        fast_->line().subspan(fast_->photodiodes().type().geometry.black_left, line_.size());
    std::copy_n(pixels.data(), pixels.size(), line_.data());
  }
  return false;
}

/// For the first sample, and for those that change HD or VD. Returns the pins that have changed.
PinMask MonoCamera::follow_scan(Time at, PinMask levels) {
  if (!levels_ && charge_) charge_->preset(xsub_drains_at_start_ ? levels : levels | mask_of(XSUB));
  // Without a known line, an HD or VD that is low from the start has only just fallen.
  const PinMask changed =
      levels ^ levels_.value_or(scan_.line() == 0 ? levels | Scan::pins : levels);
  const int line = scan_.line();
  if (scan_.follow(at, changed & ~levels)) end_line(line);
  if (line == 0 && at == Time::zero() && scan_.line() != 0) scan_.take_for_line_one();
  if (scan_.line() == 1 && line != 1) next_frame_start_ = scan_.line_start();
  return changed;
}

bool MonoCamera::follow_charge(Time at, PinMask levels, PinMask changed) {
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
  if (is_high(rose, SHP)) charge_->node().sample_reference();
  if (is_high(pins_, SHD) ? !is_high(rose, SHD) : !is_high(changed & ~levels, H1)) return false;

  const int signal = charge_->node().sample_signal();
  if (is_in_blanking(at)) return true;
  if (const Tick x = pixel_at(at); x < std::ssize(line_)) line_[x] = signal;
  return true;
}

void MonoCamera::end_line(int line) {
  if (charge_ && !is_high(pins_, H1)) {
    const CcdGeometry& chip = charge_->photodiodes().type().geometry;
    std::copy_n(&charge_->shift_line_out()[chip.dummy_bits + chip.black_left], chip.width,
                line_.data());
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
