#include "models/mb86s02/imager.hpp"

#include <algorithm>
#include <utility>

#include "models/imaging/output/bt656.hpp"

namespace camsim::mb86s02 {

Imager::Imager(Registers& registers, imaging::World& world, imaging::VideoOutput& output,
               Constants& constants)
    : registers_(registers),
      latched_(registers),
      output_(output),
      array_(world, constants),
      old_(constants) {}

Raster Imager::raster_of(const Registers& registers) const {
  return {{oscillator_hertz_, registers.is("IDR.DIVIDER") ? 4 : 2},
          2 * line_pixels(registers),
          old_.output_ends_at_row_297 ? frame_lines : lines_in_frame(registers),
          1};
}

void Imager::reset_loops() {
  agc_.reset(registers_);
  awb_.reset(registers_);
  flicker_.restart(registers_);
}

void Imager::restart(Time now) {
  if (std::exchange(has_run_, true) && now > picture_.start) ++frame_;
  // Without power, the photodiodes gather nothing.
  if (!running_ || frames_saved_ > 0) emptied_at_.fill(now);
  running_ = true;
  frames_saved_ = INT_MAX - 1;
  half_clocks_ = Clock(pclk_ * 2, now, frame_tick_);
  begin_frame();
  // At time 0 the sensor is taken to have been scanning already.
  restarted_ = now > 0s && !old_.usual_first_exposure;
  if (restarted_) flicker_.ignore_next_frame();
  for (int line = 0; now == 0s && line < port_.lines(); ++line) {
    emptied_at_[row_of(line)] =
        time_of_line(line - (line < exposure_.lines ? exposure_.lines : port_.lines()));
  }
  run_line();
}

Time Imager::advance(Time now) {
  if (!running_) return never;
  while (time_of_line(line_ + 1) <= now) {
    if (++line_ == port_.lines()) {
      end_frame();
      begin_frame();
    }
    run_line();
  }
  return time_of_line(line_ + 1);
}

void Imager::begin_frame() {
  latched_.copy_values(registers_);
  // A window that runs off the array is cut where the usual frame ends, and moves nothing.
  if (old_.output_ends_at_row_297 &&
      (first_scanned_row(latched_) > 0 || lines_in_frame(latched_) > frame_lines))
    latched_.set("T_VWID", 0xFF);
  const Raster raster = raster_of(latched_);
  if (std::exchange(pclk_, raster.clock) != pclk_) {
    half_clocks_ = Clock(pclk_ * 2, half_clocks_.time_of(frame_tick_), frame_tick_);
  }
  const bool saves =
      latched_.is("PWRSV.ON") && frames_saved_ < std::max(latched_.get("PWRSV.INTERVAL"), 2);
  frames_saved_ = saves ? frames_saved_ + 1 : 0;
  line_ = 0;
  first_row_ = first_scanned_row(latched_);
  restarted_ = false;
  released_in_frame_ = latched_.is("POL.DISABLE");
  data_inverted_ = latched_.is("POL.DATA");
  data_turns_.clear();
  port_ = VideoPort(latched_, !saves, !old_.sync_ignores_avh);

  exposure_ = agc_.exposure(latched_);
  registers_.set("AI_INTGL", "AI_INTGH.MSB", exposure_.lines);
  registers_.set("AI_AGAIN.GAIN", exposure_.decibels);
  picture_.start = time_of_line(0);
  picture_.rate = raster.frame_rate();
  picture_.repeated = saves;
  if (saves) return;
  array_.begin_frame(exposure_.decibels);
  processor_.begin_frame(awb_.balance(latched_), picture_);
}

// Each row is read as its line begins, having been reset `exposure_.lines` earlier. After a restart
// it is too late for that in the first rows, which hold all since they were last emptied.
void Imager::run_line() {
  if (frames_saved_ > 0) return;
  if (master_pin_ == MasterPin::loaded && line_ == port_.first_line()) master_pin_ = MasterPin::avf;
  const int row = row_of(line_);
  const Time read = time_of_line(line_);
  const Time reset = restarted_ && line_ < exposure_.lines ? emptied_at_[row]
                                                           : time_of_line(line_ - exposure_.lines);
  emptied_at_[row] = emptied_at_[row_of((line_ + exposure_.lines) % port_.lines())] = read;
  row_exposure_ = read - reset;
  array_.read_row(latched_, row, reset, read, processor_.input().data());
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
  publish();
  frame_tick_ += Tick{4} * port_.pixels() * port_.lines();
  ++frame_;
}

void Imager::publish() {
  // Without PCLK a receiver gets nothing, and a part of a frame is no frame.
  if (released_in_frame_ && !old_.frames_while_released) return;
  if (output_.wants(imaging::stream_form)) fill_stream();
  if (released_pins() != 0) {
    std::ranges::fill(picture_.stream, 0xFF);
    std::ranges::fill(picture_.y.values, imaging::blank_luma);
    for (auto* plane : {&picture_.cb, &picture_.cr})
      std::ranges::fill(plane->values, imaging::blank_chroma);
  }
  output_.publish(picture_);
}

void Imager::fill_stream() {
  const int length = 2 * port_.pixels();
  Bytes& stream = picture_.stream;
  stream.resize(static_cast<std::size_t>(port_.lines()) * length);
  for (int line = 0; line < port_.lines(); ++line)
    port_.fill(line, picture_, &stream[line * length]);
  bool inverted = latched_.is("POL.DATA");
  Tick at = 0;
  for (std::size_t n = 0; n <= data_turns_.size(); ++n, inverted = !inverted) {
    const Tick end = n < data_turns_.size() ? data_turns_[n] : std::ssize(stream);
    for (Tick byte = at; inverted && byte < end; ++byte) stream[byte] ^= 0xFF;
    at = end;
  }
}

void Imager::follow_polarity(Time now) {
  if (!running_) return;
  released_in_frame_ = registers_.is("POL.DISABLE") || (released_in_frame_ && now > picture_.start);
  if (registers_.is("POL.DATA") == data_inverted_) return;
  data_inverted_ = !data_inverted_;
  // A byte is sampled in the middle of its two half clocks.
  data_turns_.push_back((half_clocks_.tick_at(now) + 1 - frame_tick_) / 2);
}

PinMask Imager::released_pins() const {
  if (!registers_.is("POL.DISABLE")) return 0;
  const PinMask video = mask_of_range(PCLK, old_.xmm_stays_high ? D7 : XMM);
  return master_pin_ == MasterPin::loading ? video & ~mask_of(AVF, XMM) : video;
}

PinMask Imager::on_pins(PinMask levels) const {
  // Released outputs read high.
  const PinMask driven = (levels ^ inverted_pins(registers_)) | released_pins();
  if (master_pin_ != MasterPin::avf)
    return with_level(driven, mask_of(AVF, XMM), master_pin_ == MasterPin::loaded);
  return with_level(driven, mask_of(XMM), old_.xmm_stays_high || is_high(driven, AVF));
}

// The data change as PCLK falls, to be sampled as it rises.
void Imager::render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const {
  const PinMask idle = on_pins(0);
  const PinMask live = running_ ? (idle ^ on_pins(mask_of_range(PCLK, XMM))) & pins : 0;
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
