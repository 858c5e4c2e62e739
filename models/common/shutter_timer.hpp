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

/// Returns a timing with assumed positions that suit the standard and the CCD, which `constants`
/// lists as "PREFIX.name". The first effective row leaves the CCD `lead` lines before the
/// standard's picture would show it.
DriveTiming fit_drive_timing(const std::string& prefix, const Television& standard, Frequency clock,
                             int line_clocks, const CcdLoad& ccd, int lead, Constants& constants);

class ShutterTimer : public Timeline {
 public:
  /// Starts line 1 at `now`, without a shutter. `schedule` must outlive the timer.
  ShutterTimer(const FrameSchedule& schedule, Time now);

  /// Returns the nearest exposure that XSUB can give: whole lines, or whole clocks in vertical
  /// blanking.
  static Time reachable(const DriveTiming& timing, Time exposure);

  /// Sets the exposure that begins after the next readout. `never` means no XSUB.
  void set_exposure(Time exposure) { next_exposure_ = exposure; }
  /// Takes over an exposure that began at `start`, for counters that start again in the middle of
  /// it. `last` is how long the one before it was.
  void continue_exposure(Time start, Time last) { exposure_start_ = start, exposure_ = last; }
  /// Says whether the chip keeps XSG from the CCD, so that the exposure goes on through readout
  /// lines.
  void skip_readouts(bool skip) { skipping_ = skip; }
  /// Runs from another clock. Call it at the start of a field, after `begin_field`.
  void pull_clock(Frequency clock);

  Time advance(Time now) override;
  void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const override;

  const DriveTiming& timing() const { return schedule_.timing(); }
  /// Returns the clock that ticks four times in each pixel clock.
  const Clock& quarters() const { return quarters_; }
  /// Returns the line of the frame, from 1, as of the last `advance`.
  int line() const { return line_; }
  /// Returns the pixel clock at which that line began.
  Tick line_start() const { return line_start_; }

  /// Counts a new field. Call it at the time that `next_field` gave, after `advance`.
  void begin_field() { ++field_; }
  /// Returns how often `begin_field` has been called.
  Tick field() const { return field_; }
  /// Returns the time at which the present field began.
  Time field_start() const { return quarters_.time_of(4 * field_clock(field_)); }
  /// Returns the time at which VD falls next.
  Time next_field() const { return quarters_.time_of(4 * field_clock(field_ + 1)); }

  /// Returns the exposure that the pins gave to the last readout.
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
