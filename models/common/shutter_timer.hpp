// The timing generator of a camera whose firmware sets the exposure: interlaced field readout, a
// shutter that can be finer than a line, and a clock that a PLL may pull.
#pragma once

#include <optional>

#include "models/common/constants.hpp"
#include "models/common/drive_render.hpp"
#include "models/common/frame_schedule.hpp"

namespace camsim {

/// What the timing has to know of its CCD.
struct CcdLoad {
  int trailing_black;
  int dummy_bits;
  int cells_per_line;  ///< With the dummy bits.
  int rows;
  int leading_black_rows;
};

/// Assumed positions that suit the standard and the CCD, listed as "PREFIX.name". The first
/// effective row leaves the CCD `lead` lines before the standard's picture would show it.
DriveTiming fit_drive_timing(const std::string& prefix, const Television& standard, Frequency clock,
                             int line_clocks, const CcdLoad& ccd, int lead, Constants& constants);

class ShutterTimer : public Timeline {
 public:
  /// Starts line 1 now.
  ShutterTimer(const FrameSchedule& schedule, Time now);

  /// The nearest exposure that XSUB can give: whole lines, or whole clocks in vertical blanking.
  static Time reachable(const DriveTiming& timing, Time exposure);

  /// Counts from the next readout on, for the one after it. `never` means no XSUB.
  void set_exposure(Time exposure) { next_exposure_ = exposure; }
  /// For counters that start again in mid-exposure: when that began, and how long the last was.
  void continue_exposure(Time start, Time last) { exposure_start_ = start, exposure_ = last; }
  /// While this is set, the chip keeps XSG from the CCD, and so the exposure goes on.
  void skip_readouts(bool skip) { skipping_ = skip; }
  /// From now, which must be the start of a field.
  void pull_clock(Frequency clock);

  Time advance(Time now) override;
  void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const override;

  const DriveTiming& timing() const { return schedule_.timing(); }
  const Clock& quarters() const { return quarters_; }
  int line() const { return line_; }
  Tick line_start() const { return line_start_; }

  /// Call at the time that `next_field` gave, after `advance`.
  void begin_field() { ++field_; }
  Tick field() const { return field_; }
  Time field_start() const { return quarters_.time_of(4 * field_clock(field_)); }
  Time next_field() const { return quarters_.time_of(4 * field_clock(field_ + 1)); }

  /// Of the last readout, as the pins had it.
  Time exposure() const { return now_ >= readout_ ? exposure_ : earlier_exposure_; }

 private:
  Tick field_clock(Tick field) const;
  void begin_line();

  const FrameSchedule& schedule_;
  Frequency clock_;
  Clock quarters_;
  int line_ = 1;
  Tick line_start_ = 0;
  Time line_end_{};
  Tick field_ = 0;

  Time next_exposure_ = never;
  int last_pulse_line_ = 0;  // In lines before the readout.
  int last_pulse_rise_ = 0;
  bool discharges_ = false;
  DriveLine playing_{};
  std::optional<EdgeTable> fine_table_;
  bool skipping_ = false;
  Time now_{};
  Time exposure_start_;
  Time readout_{};  // In the readout line, it may still lie ahead.
  Time exposure_{};
  Time earlier_exposure_{};
};

}  // namespace camsim
