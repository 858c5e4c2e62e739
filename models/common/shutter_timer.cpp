#include "models/common/shutter_timer.hpp"

#include <cmath>
#include <utility>

namespace camsim {
namespace {

/// Clocks from XSUB's last rise to XSG's fall.
Tick exposure_clocks(const DriveTiming& t, Time exposure) {
  const Tick wanted = std::max<Tick>(std::llround(to_seconds(exposure) * t.clock.hertz()), 1);
  // Outside blanking, XSUB would leave a mark in the picture.
  const int blanked_lines = t.odd_readout_line - 1;
  if (wanted < Tick{blanked_lines} * t.line_clocks + t.xsg_fall) return wanted;
  const int remainder = t.xsg_fall - t.xsub_rise;
  const Tick lines = (wanted - remainder + t.line_clocks / 2) / t.line_clocks;
  return std::min<Tick>(lines, t.television->lines / 2 - 1) * t.line_clocks + remainder;
}

}  // namespace

DriveTiming fit_drive_timing(const std::string& prefix, const Television& standard, Frequency clock,
                             int line_clocks, const CcdLoad& ccd, int lead, Constants& constants) {
  const auto clocks = [&](Time time) {
    return static_cast<int>(std::lround(to_seconds(time) * clock.hertz()));
  };
  const auto assumed = [&](const char* name, int value, const char* meaning) {
    return constants.assume(prefix + "." + name, value, 1, line_clocks - 1, meaning);
  };
  DriveTiming t{&standard, clock, line_clocks};
  t.hd_width = assumed("hd_width", line_clocks / 10, "clocks for which HD is low");
  t.vd_half_lines = 3 * standard.pulses_per_group;
  t.blanking_width = clocks(standard.blanking.nominal);
  t.sync_start = clocks(standard.front_porch.nominal);
  t.sync_width = clocks(standard.sync.nominal);
  t.equalising_width = clocks(standard.equalising.nominal);
  t.broad_width = clocks(standard.broad.nominal);

  t.pause_start = ccd.trailing_black;
  t.pause_width = line_clocks - ccd.cells_per_line;
  t.transfer_step = assumed("transfer_step", t.pause_width / 9, "clocks between XV edges");
  t.transfer_start =
      assumed("transfer_start", t.pause_start + t.pause_width / 9, "clock of the first XV edge");
  t.xsub_fall =
      assumed("xsub_fall", t.pause_start + t.pause_width / 5, "clock at which XSUB falls");
  t.xsub_rise =
      assumed("xsub_rise", t.pause_start + t.pause_width / 2, "clock at which XSUB rises");
  t.black_clamp_start = ccd.trailing_black / 5;
  t.black_clamp_end = ccd.trailing_black - t.black_clamp_start;
  t.dummy_clamp_start = t.pause_start + t.pause_width + 2;
  t.dummy_clamp_end = t.dummy_clamp_start + ccd.dummy_bits - 4;

  const int first_picture_line = standard.lines == 525 ? 19 : 22;
  t.odd_readout_line = first_picture_line - lead - 2 - ccd.leading_black_rows / 2;
  t.even_readout_line = t.odd_readout_line + (standard.lines + 1) / 2;
  t.xsg_fall = assumed("xsg_fall", clocks(42us), "clock at which XSG1 and XSG2 fall");
  t.xsg_width = assumed("xsg_width", clocks(2500ns), "clocks for which they are low");
  t.xsg_margin = clocks(210ns);
  t.lines_with_pixels = 1 + (ccd.rows + 1) / 2;
  return t;
}

ShutterTimer::ShutterTimer(const FrameSchedule& schedule, Time now)
    : schedule_(schedule),
      clock_(timing().clock),
      quarters_(clock_ * 4, now),
      exposure_start_(now) {
  begin_line();
}

Time ShutterTimer::reachable(const DriveTiming& timing, Time exposure) {
  return Clock(timing.clock).time_of(exposure_clocks(timing, exposure));
}

Tick ShutterTimer::field_clock(Tick field) const {
  const Television& tv = *timing().television;
  const Tick half_lines = std::max<Tick>(tv.odd_field_start + field * tv.lines, 0);
  return half_lines / 2 * timing().line_clocks + half_lines % 2 * (timing().line_clocks / 2);
}

void ShutterTimer::pull_clock(Frequency clock) {
  if (std::exchange(clock_, clock) == clock) return;
  quarters_ = Clock(clock * 4, field_start(), 4 * field_clock(field_));
  line_end_ = quarters_.time_of(4 * (line_start_ + timing().line_clocks));
}

Time ShutterTimer::advance(Time now) {
  now_ = now;
  while (line_end_ <= now) {
    line_start_ += timing().line_clocks;
    line_ = line_ % timing().television->lines + 1;
    begin_line();
  }
  return line_end_;
}

void ShutterTimer::begin_line() {
  const DriveTiming& t = timing();
  line_end_ = quarters_.time_of(4 * (line_start_ + t.line_clocks));
  if (schedule_.lines_since_readout(line_) == 1) {
    discharges_ = next_exposure_ != never;
    // The rise comes this many clocks before the readout line ends.
    const Tick before_end =
        (discharges_ ? exposure_clocks(t, next_exposure_) : 0) + t.line_clocks - t.xsg_fall;
    last_pulse_line_ = static_cast<int>(before_end / t.line_clocks);
    last_pulse_rise_ = static_cast<int>(t.line_clocks - before_end % t.line_clocks);
    last_pulse_rise_ = std::min(last_pulse_rise_, t.line_clocks - 1);
  }

  const int ahead = schedule_.lines_to_readout(line_);
  const bool fires = discharges_ && ahead >= last_pulse_line_;
  const int rise = ahead == last_pulse_line_ ? last_pulse_rise_ : t.xsub_rise;
  playing_ = {&schedule_.table(line_), line_start_, fires ? 0 : mask_of(drive::XSUB)};
  if (fires && rise != t.xsub_rise)
    playing_.table = &fine_table_.emplace(schedule_.table_with_xsub_at(line_, rise));
  if (fires && ahead == last_pulse_line_)
    exposure_start_ = quarters_.time_of(4 * (line_start_ + rise));
  if (ahead == 0 && !skipping_) {
    readout_ = quarters_.time_of(4 * (line_start_ + t.xsg_fall));
    earlier_exposure_ = std::exchange(exposure_, readout_ - exposure_start_);
    exposure_start_ = readout_;
  }
}

void ShutterTimer::render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const {
  playing_.render(quarters_, from, to, pins, out);
}

}  // namespace camsim
