// The shared timing generator's pins, with the VD pin's second use and the low-speed shutter.
#pragma once

#include <optional>

#include "models/common/shutter_timer.hpp"
#include "models/mcb100/parameters.hpp"

namespace camsim::mcb100 {

/// The pin, which is VD or SCSBUSY. The camera inside always has `drive::VD`.
inline constexpr int vd_pin = drive::first_free_bit;

class Outputs : public Timeline {
 public:
  Outputs(const FrameSchedule& schedule, const Parameters& parameters, Constants& constants);

  void start(Time now);
  void stop() { timer_.reset(); }
  /// Call at `next_field`, once the parameters are those of the new field.
  void begin_field();
  Time next_field() const { return timer_->next_field(); }

  /// Returns the exposure of the last readout.
  double exposure_seconds() const;
  /// Returns whether this is one of the four lines before SCSBUSY falls.
  bool prohibited() const;

  Time advance(Time now) override { return timer_ ? timer_->advance(now) : never; }
  void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const override;

 private:
  int busy_lines_left() const {
    return busy_lines_ - schedule_.lines_since_readout(timer_->line());
  }

  const FrameSchedule& schedule_;
  const Parameters& parameters_;
  int busy_lines_;
  std::optional<ShutterTimer> timer_;
  int readouts_skipped_ = 0;  // In a row, up to and with this field's.
  mutable std::vector<Sample> line_;
};

}  // namespace camsim::mcb100
