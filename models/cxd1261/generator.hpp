// The CXD1261's counters and shutter logic. It steps from one clock at which something is decided
// to the next; the edge tables say what the pins do in between. A copy is cheap.
#pragma once

#include <array>
#include <limits>
#include <memory>
#include <optional>

#include "models/common/drive_render.hpp"
#include "models/cxd1261/corrections.hpp"
#include "models/cxd1261/inputs.hpp"

namespace camsim::cxd1261 {

class Generator : public Timeline {
 public:
  explicit Generator(Constants& constants = uncorrected_constants());

  /// Starts line 1 at `clock`.
  void power_on(Tick clock, const Inputs& inputs);

  /// `clock`, which must lie ahead, is the first to sample these inputs.
  void set_inputs(Tick clock, const Inputs& inputs);

  /// Sets the crystal for both standards, from the next line 1. With none, each has the
  /// datasheet's.
  void fit_crystal(std::optional<Frequency> crystal);

  void run_to(Tick clock);
  PinMask levels(Tick quarter) const { return playing().levels(quarter); }

  Time advance(Time now) override;
  void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const override;
  /// As `render`, but through `DriveLine::play`.
  void play(Time from, Time to, PinMask pins, SampleSink& sink,
            std::vector<Sample>& scratch) const {
    playing().play(quarters_, from, to, pins, sink, scratch);
  }

  Tick clock_at(Time time) const { return quarters_.tick_at(time) / 4; }
  const Timing& timing() const { return standard_->timing; }
  const Timing& timing(bool ccir_selected) const { return standards_[ccir_selected]->timing; }
  const FrameSchedule& schedule() const { return standard_->schedule; }
  const Inputs& inputs() const { return inputs_; }
  int line() const { return line_; }
  Time line_start() const { return quarters_.time_of(4 * line_start_); }
  /// When the rows of XSG1, and those of XSG2, began to collect.
  std::array<Time, 2> exposure_starts() const { return {exposure_start(0), exposure_start(1)}; }
  /// When they were last read out, or else the time of power-on.
  const std::array<Time, 2>& readouts() const { return readouts_; }
  /// Counts from 0 at power-on, and goes up as VD falls.
  Tick field(Tick clock) const;
  /// Returns the last readout's exposure, which began at XSUB's last rise or at those rows'
  /// previous readout, whichever was later.
  Time exposure() const { return exposure_; }

 private:
  static constexpr Tick no_clock = std::numeric_limits<Tick>::max();

  struct Standard {
    explicit Standard(const Timing& its_timing) : timing(its_timing), schedule(timing) {}
    Timing timing;
    FrameSchedule schedule;
  };

  DriveLine playing() const;
  void step();
  void plan_next_step(Tick clock);
  Time exposure_start(int gate) const;
  void begin_line(Tick start);
  void renumber_line();
  void select_standard(Tick clock);
  void latch_shutter();
  void decode_shutter();
  void watch_resets(Tick clock, const Inputs& was);
  void reset_horizontally(Tick clock);
  void decide_discharge(Tick clock);
  void decide_readout(Tick clock);

  std::array<std::shared_ptr<const Standard>, 2> standards_;
  std::shared_ptr<const Standard> standard_;
  Clock quarters_;
  Tick crystal_changed_ = 0;
  OldBehaviour old_;

  Inputs inputs_;
  Inputs next_inputs_;
  Tick inputs_due_ = no_clock;
  Tick next_step_ = 0;

  Tick line_start_ = 0;
  int line_ = 1;
  Tick frame_ = 0;
  Tick fields_gained_ = 0;  // By V resets, against what the frame and the line come to.

  Tick h_reset_due_ = no_clock;
  Tick h_reset_start_ = 0;  // Where the pending HR puts the start of the line.
  bool h_locked_ = false;   // An HR has acted since EXT rose.
  Tick v_reset_due_ = no_clock;
  int line_after_v_reset_ = 0;  // Counts along with line_ from the fall of VR.
  bool v_reset_accepted_ = false;

  Inputs shutter_inputs_;  // As they were when the shutter was last latched.
  Shutter shutter_;
  bool triggered_ = false;
  int fields_since_readout_ = 0;
  PinMask held_back_ = 0;
  std::array<Tick, 2> exposure_start_{};
  std::array<Time, 2>
      starts_before_change_{};  // Of the crystal, which gave those clocks their time.
  std::array<Time, 2> readouts_{};
  Time exposure_{};
};

}  // namespace camsim::cxd1261
