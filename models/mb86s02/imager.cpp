#include "models/mb86s02/imager.hpp"

#include <algorithm>
#include <utility>

#include "models/imaging/bt656.hpp"

namespace camsim::mb86s02 {

Imager::Imager(Registers& registers, imaging::World& world, imaging::VideoOutput& output,
               Constants& constants)
    : registers_(registers),
      latched_(registers),
      output_(output),
      array_(world, constants),
      sync_follows_avh_(
          constants.assume("sync_follows_avh", 1, 0, 1,
                           "HSYE and VSYHADJ count from the edges of the data (0), or "
                           "of AVH as it is trimmed (1)") != 0) {}

Raster Imager::raster_of(const Registers& registers) const {
  return {{oscillator_hertz_, registers.is("IDR.DIVIDER") ? 4 : 2},
          2 * line_pixels(registers),
          frame_lines,
          1};
}

void Imager::reset_loops() {
  agc_.reset(registers_);
  awb_.reset(registers_);
  flicker_.restart(registers_);
}

void Imager::restart(Time now) {
  running_ = true;
  frames_saved_ = INT_MAX - 1;
  half_clocks_ = Clock(pclk_ * 2, now, frame_tick_);
  begin_frame();
  run_line();
}

Time Imager::advance(Time now) {
  if (!running_) return never;
  while (time_of_line(line_ + 1) <= now) {
    if (++line_ == frame_lines) {
      end_frame();
      begin_frame();
    }
    run_line();
  }
  return time_of_line(line_ + 1);
}

void Imager::begin_frame() {
  latched_.copy_values(registers_);
  const Raster raster = raster_of(latched_);
  if (std::exchange(pclk_, raster.clock) != pclk_) {
    half_clocks_ = Clock(pclk_ * 2, half_clocks_.time_of(frame_tick_), frame_tick_);
  }
  const bool saves =
      latched_.is("PWRSV.ON") && frames_saved_ < std::max(latched_.get("PWRSV.INTERVAL"), 2);
  frames_saved_ = saves ? frames_saved_ + 1 : 0;
  line_ = 0;
  port_ = VideoPort(latched_, !saves, sync_follows_avh_);

  exposure_ = agc_.exposure(latched_);
  registers_.set("AI_INTGL", "AI_INTGH.MSB", exposure_.lines);
  registers_.set("AI_AGAIN.GAIN", exposure_.decibels);
  picture_.start = time_of_line(0);
  picture_.rate = raster.frame_rate();
  if (saves) return;
  array_.begin_frame(exposure_.decibels);
  processor_.begin_frame(awb_.balance(latched_), picture_);
}

// Each row is read as its line begins, having been reset `exposure_.lines` earlier.
void Imager::run_line() {
  if (frames_saved_ > 0) return;
  array_.read_row(latched_, latched_.is("MD1.FLIP") ? flipped_row(line_) : line_,
                  time_of_line(line_ - exposure_.lines), time_of_line(line_),
                  processor_.input().data());
  processor_.run_line(line_, picture_);
}

void Imager::end_frame() {
  if (frames_saved_ == 0) {
    const double hertz = picture_.rate.hertz();
    flicker_.update(registers_, processor_.statistics(), hertz);
    agc_.update(registers_, processor_.statistics(),
                FlickerDetector::exposure_steps(registers_, hertz));
    awb_.update(registers_, processor_.statistics());
  }
  if (output_.wants(imaging::stream_form)) {
    const int length = 2 * port_.pixels();
    picture_.stream.resize(static_cast<std::size_t>(frame_lines) * length);
    for (int line = 0; line < frame_lines; ++line)
      port_.fill(line, picture_, &picture_.stream[line * length]);
    const auto zero = static_cast<Byte>(on_pins(0) >> D0);
    for (Byte& byte : picture_.stream) byte = registers_.is("POL.DISABLE") ? zero : byte ^ zero;
  }
  if (registers_.is("POL.DISABLE")) {
    std::ranges::fill(picture_.y.values, imaging::blank_luma);
    for (auto* plane : {&picture_.cb, &picture_.cr})
      std::ranges::fill(plane->values, imaging::blank_chroma);
  }
  output_.publish(picture_);
  frame_tick_ += Tick{4} * port_.pixels() * frame_lines;
  ++frame_;
}

PinMask Imager::on_pins(PinMask levels) const {
  // Released outputs read high.
  const PinMask driven =
      registers_.is("POL.DISABLE") ? mask_of_range(PCLK, D7) : levels ^ inverted_pins(registers_);
  return avf_held_low_ ? driven & ~mask_of(AVF) : driven;
}

// The data change as PCLK falls, to be sampled as it rises.
void Imager::render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const {
  const PinMask idle = on_pins(0);
  const PinMask live = running_ ? (idle ^ on_pins(mask_of_range(PCLK, D7))) & pins : 0;
  if (live == 0) return out.push_back({from, idle & pins});

  Bytes bytes(2 * port_.pixels());
  if ((live & data_pins) != 0) port_.fill(line_, picture_, bytes.data());
  const EdgeTable control = port_.control(line_);
  const Tick start = frame_tick_ + Tick{4} * port_.pixels() * line_;
  const Tick first = half_clocks_.tick_at(from) - start;
  const Tick end = half_clocks_.tick_at(to - Time(1)) + 1 - start;

  auto edges = control.from(static_cast<int>(first / 4));
  Clock::Stepper time(half_clocks_, start + first);
  for (Tick tick = first; tick < end; ++tick, time.step()) {
    if (edges.size() > 1 && tick == 4 * edges[1].clock) edges = edges.subspan(1);
    const PinMask active = edges[0].levels | PinMask{bytes[tick / 2]} << D0 | (tick & 1) << PCLK;
    const PinMask levels = (idle ^ (active & live)) & pins;
    if (tick == first || levels != out.back().levels)
      out.push_back({std::max(time.time(), from), levels});
  }
}

}  // namespace camsim::mb86s02
