#include "models/mcb100/outputs.hpp"

#include "models/mcb100/hardware.hpp"

namespace camsim::mcb100 {

Outputs::Outputs(const FrameSchedule& schedule, const Parameters& parameters, Constants& constants)
    : schedule_(schedule),
      parameters_(parameters),
      busy_lines_(constants.assume("serial.busy_lines", 12, 4, 250,
                                   "lines for which SCSBUSY is high, from the readout line")) {}

void Outputs::start(Time now) {
  timer_.emplace(schedule_, now);
  readouts_skipped_ = 0;
}

void Outputs::begin_field() {
  const Parameters& p = parameters_;
  const bool slow = p.is("SHTON") && p.is("SHTHL");
  timer_->begin_field();
  timer_->set_exposure(p.is("SHTON") && !slow ? from_seconds(shutter_seconds(p)) : never);
  readouts_skipped_ = slow && readouts_skipped_ < shutter_code(p) ? readouts_skipped_ + 1 : 0;
  timer_->skip_readouts(readouts_skipped_ > 0);
}

double Outputs::exposure_seconds() const { return timer_ ? to_seconds(timer_->exposure()) : 0; }

bool Outputs::prohibited() const {
  return timer_ && busy_lines_left() > 0 && busy_lines_left() <= 4;
}

void Outputs::render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const {
  if (!timer_) return out.push_back({from, 0});
  const PinMask held = readouts_skipped_ > 0 ? mask_of(drive::XSG1, drive::XSG2) : 0;
  constexpr PinMask sync_pins = mask_of(drive::SYNC, vd_pin);
  if (held == 0 && (pins & sync_pins) == 0) return timer_->render(from, to, pins, out);

  out.push_back({from, 0});
  const auto emit = [&](Time at, PinMask levels) {
    if (at <= from) out.back().levels = levels & pins;
    if (at < to && (levels & pins) != out.back().levels) out.push_back({at, levels & pins});
  };
  const auto time_of = [this](Tick quarter) {
    return timer_->quarters().time_of(4 * timer_->line_start() + quarter);
  };
  line_.clear();
  timer_->render(time_of(0), to, drive::line_rate_pins, line_);
  // A line has an odd number of clocks, so sync's second half starts between two of them.
  const Time middle = time_of(Tick{4} * (raster.clocks_per_line / 2));
  const Time half_clock = time_of(2) - time_of(0);
  PinMask before = 0;
  for (const Sample& sample : line_) {
    const bool vd =
        parameters_.is("VDBUSY") ? busy_lines_left() > 0 : is_high(sample.levels, drive::VD);
    const PinMask levels = with_level(sample.levels | held, mask_of(vd_pin), vd);
    const bool late = sample.at >= middle;
    if (late) emit(sample.at, (levels & ~sync_pins) | (before & sync_pins));
    emit(late ? sample.at + half_clock : sample.at, levels);
    before = levels;
  }
}

}  // namespace camsim::mcb100
