// The running sensor: its line and frame counters, and all that they set going.
#pragma once

#include <array>

#include "models/mb86s02/agc.hpp"
#include "models/mb86s02/awb.hpp"
#include "models/mb86s02/corrections.hpp"
#include "models/mb86s02/flicker_detector.hpp"
#include "models/mb86s02/pixel_array.hpp"
#include "models/mb86s02/video_port.hpp"

namespace camsim::mb86s02 {

class Imager : public Timeline {
 public:
  /// `registers` count from the start of each frame, but for POL, which acts at once.
  Imager(Registers& registers, imaging::World& world, imaging::VideoOutput& output,
         Constants& constants);

  /// Sets the frequency at OSCIN, from the next frame.
  void set_oscillator(int hertz) { oscillator_hertz_ = hertz; }
  int oscillator() const { return oscillator_hertz_; }
  Frequency oscillator_in_use() const { return {pclk_.numerator}; }

  void reset_loops();
  void restart_flicker_detection() { flicker_.restart(registers_); }
  /// Drops the frame in progress, and starts a new one now.
  void restart(Time now);
  void stop() { running_ = false; }
  bool running() const { return running_; }
  /// Holds the pin that AVF shares with XMM low, as the auto-load does, or gives it back to AVF.
  void hold_avf_low(bool hold) { master_pin_ = hold ? MasterPin::loading : MasterPin::avf; }
  /// Raises XMM, which is AVF again from the window's first line.
  void show_load_ended() { master_pin_ = old_.xmm_stays_high ? MasterPin::avf : MasterPin::loaded; }
  /// Returns true unless the switch `xmm_is_avf` has given XMM a pin of its own.
  bool xmm_is_avf() const { return !old_.xmm_stays_high; }
  /// Applies POL at once. Call it when that may have changed in the middle of a frame.
  void follow_polarity(Time now);
  PinMask released_pins() const;

  Time advance(Time now) override;
  void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const override;

  Time frame_end() const { return running_ ? time_of_line(port_.lines()) : never; }
  Raster raster() const { return raster_of(registers_); }
  int line() const { return line_; }
  Tick frame() const { return frame_; }
  /// Returns the exposure of the row that was read last, or 0 while the sensor stands still.
  Time exposure_time() const { return running_ ? row_exposure_ : Time(); }
  int gain_decibels() const { return exposure_.decibels; }

 private:
  enum class MasterPin { avf, loading, loaded };

  Raster raster_of(const Registers& registers) const;
  Time time_of_line(int line) const {
    return half_clocks_.time_of(frame_tick_ + Tick{4} * port_.pixels() * line);
  }
  int row_of(int line) const {
    return latched_.is("MD1.FLIP") ? flipped_row(first_row_ + line) : first_row_ + line;
  }
  void begin_frame();
  void run_line();
  void end_frame();
  void fill_stream();
  void publish();
  PinMask on_pins(PinMask levels) const;

  Registers& registers_;
  Registers latched_;
  imaging::VideoOutput& output_;
  PixelArray array_;
  OldBehaviour old_;
  Processor processor_{latched_};
  VideoPort port_{latched_, false};
  Agc agc_;
  Awb awb_;
  FlickerDetector flicker_;

  int oscillator_hertz_ = 9'000'000;
  bool running_ = false;
  MasterPin master_pin_ = MasterPin::avf;
  Frequency pclk_{1};
  Clock half_clocks_{pclk_};
  Tick frame_tick_ = 0;
  Tick frame_ = 0;
  int line_ = 0;
  int frames_saved_ = 0;
  int first_row_ = 0;
  Exposure exposure_;
  Time row_exposure_{};
  std::array<Time, flipped_row(0) + 1> emptied_at_{};  // By row: its last readout or reset.
  bool restarted_ = false;                             // The last frame was not a whole one.
  bool has_run_ = false;

  bool released_in_frame_ = false;
  bool data_inverted_ = false;
  std::vector<Tick> data_turns_;  // The bytes of this frame at which POL.DATA changed.
  imaging::Picture picture_;
};

}  // namespace camsim::mb86s02
