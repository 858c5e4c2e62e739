#include "models/cxd1261/generator.hpp"

#include <algorithm>
#include <utility>

namespace camsim::cxd1261 {

using namespace drive;

Generator::Generator(Constants& constants)
    : standards_{std::make_shared<Standard>(timing_for(eia, constants)),
                 std::make_shared<Standard>(timing_for(ccir, constants))},
      standard_(standards_[0]),
      quarters_(timing().clock * 4),
      old_(constants) {
  power_on(0, {});
}

void Generator::fit_crystal(std::optional<Frequency> crystal) {
  for (auto& standard : standards_) {
    Timing timing = standard->timing;
    timing.clock = crystal.value_or(usual_crystal(*timing.television)) / 2;
    if (timing.clock != standard->timing.clock) standard = std::make_shared<Standard>(timing);
  }
}

void Generator::power_on(Tick clock, const Inputs& inputs) {
  inputs_ = inputs;
  inputs_due_ = h_reset_due_ = v_reset_due_ = no_clock;
  h_locked_ = v_reset_accepted_ = triggered_ = false;
  line_start_ = clock;
  line_ = 1;
  frame_ = fields_gained_ = fields_since_readout_ = 0;
  exposure_start_.fill(clock);
  select_standard(clock);
  readouts_.fill(line_start());
  latch_shutter();
  plan_next_step(clock);
}

void Generator::set_inputs(Tick clock, const Inputs& inputs) {
  next_inputs_ = inputs;
  inputs_due_ = clock;
  next_step_ = std::min(next_step_, clock);
}

void Generator::run_to(Tick clock) {
  while (next_step_ <= clock) step();
}

Time Generator::advance(Time now) {
  // A step may change the crystal, so times are worked out one step ahead only.
  for (;; step()) {
    const Time next = quarters_.time_of(4 * next_step_);
    if (next > now) return next;
  }
}

void Generator::render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const {
  playing().render(quarters_, from, to, pins, out);
}

DriveLine Generator::playing() const {
  // With external sync, FLD's pin is the VR input.
  return {&standard_->schedule.table(line_), line_start_,
          with_level(held_back_, mask_of(FLD), inputs_.EXT)};
}

Tick Generator::field(Tick clock) const {
  const Television& tv = *timing().television;
  const Tick half_line = 2 * (line_ - 1) + (clock - line_start_) / (timing().line_clocks / 2);
  return 2 * frame_ + fields_gained_ + (half_line - tv.odd_field_start) / tv.lines;
}

Time Generator::exposure_start(int gate) const {
  return exposure_start_[gate] < crystal_changed_ ? starts_before_change_[gate]
                                                  : quarters_.time_of(4 * exposure_start_[gate]);
}

void Generator::step() {
  const Tick clock = next_step_;
  const Inputs was = inputs_;
  if (clock == inputs_due_) {
    inputs_ = next_inputs_;
    inputs_due_ = no_clock;
  }
  if (clock == line_start_ + timing().line_clocks) begin_line(clock);
  watch_resets(clock, was);

  const Tick position = clock - line_start_;
  if (was.TRIG && !inputs_.TRIG) triggered_ = true;
  if (position == timing().xsub_fall) decide_discharge(clock);
  if (position == timing().xsg_fall && standard_->schedule.lines_to_readout(line_) == 0) {
    decide_readout(clock);
  }
  plan_next_step(clock);
}

void Generator::plan_next_step(Tick clock) {
  next_step_ = std::min({line_start_ + timing().line_clocks, h_reset_due_, v_reset_due_});
  const auto stop_at = [&](int position) {
    if (line_start_ + position > clock) next_step_ = std::min(next_step_, line_start_ + position);
  };
  stop_at(timing().xsub_fall);
  if (standard_->schedule.lines_to_readout(line_) == 0) stop_at(timing().xsg_fall);
}

void Generator::begin_line(Tick start) {
  line_start_ = start;
  ++line_after_v_reset_;
  std::exchange(v_reset_accepted_, false) ? renumber_line() : void(++line_);
  if (line_ > timing().television->lines) {
    line_ -= timing().television->lines;
    ++frame_;
  }
  if (line_ == 1) select_standard(next_step_);
  if (standard_->schedule.lines_since_readout(line_) == 1) latch_shutter();
}

// The jump begins a field only if it makes VD fall.
void Generator::renumber_line() {
  const Television& tv = *timing().television;
  const auto vd_low = [&](int half_line) {
    return tv.half_line_in_field(half_line) < timing().vd_half_lines;
  };
  const auto fields = [&](int half_line) { return (half_line - tv.odd_field_start) / tv.lines; };
  const int from = 2 * line_ - 1;
  const int to = 2 * line_after_v_reset_ - 2;
  fields_gained_ += fields(from) + (vd_low(to) && !vd_low(from) ? 1 : 0) - fields(to);
  line_ = line_after_v_reset_;
}

void Generator::select_standard(Tick clock) {
  if (standard_ == standards_[inputs_.D1]) return;
  standard_ = standards_[inputs_.D1];
  starts_before_change_ = exposure_starts();
  crystal_changed_ = clock;
  quarters_ = Clock(timing().clock * 4, quarters_.time_of(4 * clock), 4 * clock);
  v_reset_due_ = no_clock;  // Its line number belongs to the other standard.
  decode_shutter();         // The same speed has another load value there.
}

void Generator::latch_shutter() {
  shutter_inputs_ = inputs_;
  decode_shutter();
}

void Generator::decode_shutter() {
  const Inputs& in = shutter_inputs_;
  shutter_ = in.PS ? parallel_shutter(in.ED0, in.ED1, in.ED2, timing()) : in.serial;
}

// A reset acts once its pin has been low for the minimum width, as if it had acted on the edge.
void Generator::watch_resets(Tick clock, const Inputs& was) {
  const Timing& t = timing();
  if (!inputs_.EXT) h_locked_ = false;
  if (inputs_.HR || !inputs_.EXT) {
    h_reset_due_ = no_clock;
  } else if (was.HR) {
    h_reset_start_ = clock - t.h_reset_lead;
    h_reset_due_ = clock + t.h_reset_samples - 1;
  }
  if (clock == h_reset_due_) reset_horizontally(clock);

  if (inputs_.VR || !inputs_.EXT) {
    v_reset_due_ = no_clock;
  } else if (was.VR) {
    // The lines in which VD falls with HD, and half a line after it.
    const auto [aligned, halfway] = t.television == &eia ? std::pair{1, 263} : std::pair{311, 623};
    const Tick position = clock - line_start_;
    line_after_v_reset_ = position < t.field_judge_rise   ? aligned
                          : position < t.field_judge_fall ? halfway
                                                          : aligned - 1;
    v_reset_accepted_ = false;
    v_reset_due_ = clock + t.v_reset_samples - 1;
  }
  if (clock == v_reset_due_) {
    v_reset_due_ = no_clock;
    v_reset_accepted_ = true;
  }
}

void Generator::reset_horizontally(Tick clock) {
  constexpr int dead_band = 2;
  h_reset_due_ = no_clock;
  if (std::exchange(h_locked_, true) && std::abs(h_reset_start_ - line_start_) < dead_band) return;
  if (clock - line_start_ >= timing().line_clocks / 2) begin_line(h_reset_start_);
  line_start_ = h_reset_start_;
}

void Generator::decide_discharge(Tick clock) {
  const bool fires =
      inputs_.ENB && !triggered_ && shutter_.discharges() &&
      standard_->schedule.lines_to_readout(line_) >= shutter_.exposed_lines(timing());
  held_back_ = with_level(held_back_, mask_of(XSUB), !fires);
  if (fires) exposure_start_.fill(clock + timing().xsub_rise - timing().xsub_fall);
}

void Generator::decide_readout(Tick clock) {
  held_back_ |= mask_of(XSG1, XSG2);
  if (++fields_since_readout_ < shutter_.fields_per_readout() && inputs_.ENB) return;
  fields_since_readout_ = 0;
  if (inputs_.HTSG && !inputs_.EXT) return;

  const Time time = quarters_.time_of(4 * clock);
  const int frame_readout_gate = line_ == timing().odd_readout_line ? 0 : 1;
  for (const int gate : {1, 0}) {
    if (inputs_.D2 && gate != frame_readout_gate) continue;
    held_back_ &= ~mask_of(XSG1 + gate);
    if (gate == 0 || old_.xsg2_ends_trigger) triggered_ = false;
    exposure_ = time - exposure_start(gate);
    exposure_start_[gate] = clock;
    readouts_[gate] = time;
  }
}

}  // namespace camsim::cxd1261
