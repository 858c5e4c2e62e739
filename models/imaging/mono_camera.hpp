// A CCD with the least that makes it a camera: double sampling and an amplifier. It sees nothing
// of its timing generator but the pins.
#pragma once

#include <array>
#include <optional>

#include "models/imaging/output/analogue_frame.hpp"
#include "models/imaging/sensor/charge_ccd.hpp"
#include "models/imaging/sensor/fast_ccd.hpp"

namespace camsim::imaging {

class MonoCamera : public SampleSink {
 public:
  struct Setup {
    const FrameSchedule& schedule;
    CcdType ccd;
    /// The pins that the samples carry. With XV1 and XV3 among them, the CCD is a `ChargeCcd`;
    /// horizontal clocks that are not among them are taken to be perfect.
    PinMask pins;
    int line = 0;  ///< The line in progress, or 0 if that is not known.
    Time line_start{};
    std::array<Time, 2> exposure_starts{};
    /// Whether an XSUB that is low from the first sample drains, though it was never seen to fall.
    bool xsub_drains_at_start = true;
  };

  /// Values for `Setup::pins`: those that `FastCcd` needs, and all that `ChargeCcd` can use.
  static constexpr PinMask fast_pins = Scan::pins | FastCcd::pins;
  static constexpr PinMask charge_pins = Scan::pins | ChargeCcd::vertical_pins |
                                         ChargeCcd::horizontal_pins |
                                         mask_of(drive::SHP, drive::SHD);

  /// The CCD's output that the amplifier turns into white.
  static constexpr int white_microvolts = 500'000;

  /// `setup.schedule`, `world` and `output` must outlive the camera.
  MonoCamera(const Setup& setup, World& world, VideoOutput& output);

  /// The CCD's photodiodes, which know its exposure and its blemishes.
  Photodiodes& photodiodes() { return charge_ ? charge_->photodiodes() : fast_->photodiodes(); }
  /// Sets the amplifier's exponent. It begins as 1, which is linear.
  void set_gamma(double gamma);
  /// Follows changes of the drive pins, in order of time, and publishes each frame that they
  /// complete.
  void take(std::span<const Sample> samples) override;
  void take_repeat(const Repeat& repeat) override;
  /// The CCD, or null if it is a `FastCcd`.
  const ChargeCcd* charge_ccd() const { return charge_ ? &*charge_ : nullptr; }
  /// Publishes the frame in progress, if it lacks at most eight rows.
  void flush();
  /// While it is muted the camera works as usual, but publishes no frames.
  void mute(bool muted) { muted_ = muted; }

 private:
  bool follow(const Sample& sample);
  PinMask follow_scan(Time at, PinMask levels);
  bool follow_charge(Time at, PinMask levels, PinMask changed);
  template <typename Passes>
  void follow_cycles(const Passes& cycles);
  template <typename Passes>
  void place_signals(const Passes& cycles, int first_pass);
  bool is_in_blanking(Time at) const { return at - scan_.line_start() < blanking_; }
  Tick pixel_at(Time at) const;
  void end_line(int line);
  void publish();

  VideoOutput& output_;
  PinMask pins_;
  bool xsub_drains_at_start_;
  bool muted_ = false;
  std::optional<FastCcd> fast_;
  std::optional<ChargeCcd> charge_;
  Scan scan_;
  Clock clock_;
  std::optional<PinMask> levels_;
  std::vector<int> sampling_steps_;  // Of the last pass of a cycle.
  std::vector<int> line_;            // Electrons.
  std::vector<std::int16_t> amplifier_;
  AnalogueFrame frame_;
  Time blanking_;  // From the start of a line to its first pixel.
  Time next_frame_start_ = never;
  int rows_done_ = 0;
  Picture picture_;
};

}  // namespace camsim::imaging
