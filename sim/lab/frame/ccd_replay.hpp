// Plays a captured frame's pulses into a charge-level CCD, up to any moment of it. Horizontal
// clocks that the capture lacks are taken to be perfect, as the board's own CCD takes them.
#pragma once

#include <deque>
#include <optional>

#include "models/imaging/charge/cycles.hpp"
#include "models/imaging/sensor/charge_ccd.hpp"
#include "sim/lab/frame/frame_capture.hpp"

namespace camsim::lab {

class CcdReplay {
 public:
  struct OutputPoint {
    Time at;
    int microvolts;
    PinMask rose;
  };

  /// The capture must have a sensor, and outlive this.
  explicit CcdReplay(const FrameCapture& capture) : capture_(capture) {}

  /// The time counts from the frame's start.
  void play_until(Time time);

  const FrameCapture& capture() const { return capture_; }
  const imaging::CcdType& type() const { return capture_.sensor()->type; }
  const imaging::ChargeCcd& ccd() const { return *ccd_; }
  PinMask levels() const { return levels_; }
  /// Electrons in the photodiodes of one row of the chip, optical black and all.
  std::span<const std::uint16_t> photodiodes(int row);
  /// The output over the last few clocks, in the board's time.
  const std::deque<OutputPoint>& output() const { return output_; }
  /// How often H1 has fallen after a rise of H2, and so moved the horizontal register.
  Tick horizontal_shifts() const { return shifts_; }

 private:
  void rewind();
  void follow(Time at, PinMask levels);
  void follow_cycles(const imaging::Cycles& cycles);
  void make_pixel_clocks(Time until);
  void begin_line(Time at);

  const FrameCapture& capture_;
  std::optional<imaging::ChargeCcd> ccd_;
  std::size_t played_ = 0;
  Time now_{};
  PinMask levels_ = 0;
  Time line_start_{};
  Tick quarter_ = 0;  // The next of this line's pixel clocks to be made.
  Tick shifts_ = 0;
  bool h2_has_risen_ = false;
  Time output_from_{};
  std::deque<OutputPoint> output_;
  std::vector<std::uint16_t> row_;
};

}  // namespace camsim::lab
