// The running sensor: its line and frame counters, and all that they set going.
#pragma once

#include "models/mb86s02/agc.hpp"
#include "models/mb86s02/awb.hpp"
#include "models/mb86s02/flicker_detector.hpp"
#include "models/mb86s02/pixel_array.hpp"
#include "models/mb86s02/video_port.hpp"

namespace camsim::mb86s02 {

class Imager : public Timeline {
 public:
  /// `registers` count from the start of each frame, but for POL, which acts at once.
  Imager(Registers& registers, imaging::World& world, imaging::VideoOutput& output,
         Constants& constants);

  /// From the next frame.
  void set_oscillator(int hertz) { oscillator_hertz_ = hertz; }
  int oscillator() const { return oscillator_hertz_; }

  void reset_loops();
  void restart_flicker_detection() { flicker_.restart(registers_); }
  /// Drops the frame in progress, and starts a new one now.
  void restart(Time now);
  void stop() { running_ = false; }
  bool running() const { return running_; }
  /// AVF shares its pin with XMM.
  void hold_avf_low(bool hold) { avf_held_low_ = hold; }

  Time advance(Time now) override;
  void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const override;

  Time frame_end() const { return running_ ? time_of_line(frame_lines) : never; }
  Raster raster() const { return raster_of(registers_); }
  int line() const { return line_; }
  Tick frame() const { return frame_; }
  Time exposure_time() const { return raster_of(latched_).lines(exposure_.lines); }
  int gain_decibels() const { return exposure_.decibels; }

 private:
  Raster raster_of(const Registers& registers) const;
  Time time_of_line(int line) const {
    return half_clocks_.time_of(frame_tick_ + Tick{4} * port_.pixels() * line);
  }
  void begin_frame();
  void run_line();
  void end_frame();
  PinMask on_pins(PinMask levels) const;

  Registers& registers_;
  Registers latched_;
  imaging::VideoOutput& output_;
  PixelArray array_;
  bool sync_follows_avh_;
  Processor processor_{latched_};
  VideoPort port_{latched_, false};
  Agc agc_;
  Awb awb_;
  FlickerDetector flicker_;

  int oscillator_hertz_ = 9'000'000;
  bool running_ = false;
  bool avf_held_low_ = false;
  Frequency pclk_{1};
  Clock half_clocks_{pclk_};
  Tick frame_tick_ = 0;
  Tick frame_ = 0;
  int line_ = 0;
  int frames_saved_ = 0;
  Exposure exposure_;
  imaging::Picture picture_;
};

}  // namespace camsim::mb86s02
