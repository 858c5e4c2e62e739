// Plays a captured frame's pulses into the charge-level CCD, up to any moment of it.
#pragma once

#include <deque>
#include <nlohmann/json_fwd.hpp>
#include <optional>

#include "models/imaging/charge_ccd.hpp"
#include "sim/lab/frame_capture.hpp"

namespace camsim::lab {

class ChargeReplay {
 public:
  /// The capture must have a sensor, and outlive this.
  explicit ChargeReplay(const FrameCapture& capture) : capture_(capture) {}

  /// A patch of the chip at this pixel of the picture, the way out, and the output's last clocks.
  nlohmann::json at(Time time, int column, int row);

 private:
  struct OutputPoint {
    Time at;
    int microvolts;
    PinMask rose;
  };

  void rewind();
  void play_until(Time time);
  nlohmann::json photodiodes(int column, int first_stage);

  const FrameCapture& capture_;
  std::optional<imaging::ChargeCcd> ccd_;
  std::size_t played_ = 0;
  Time now_{};
  std::deque<OutputPoint> output_;
};

}  // namespace camsim::lab
