// A complementary-colour CCD and the signal processing that every colour camera here has. It
// follows its timing generator's pins, and is set up by the chip that owns it.
#pragma once

#include <array>
#include <optional>

#include "models/imaging/output/analogue_frame.hpp"
#include "models/imaging/processing/detector.hpp"
#include "models/imaging/processing/luma_path.hpp"
#include "models/imaging/sensor/fast_ccd.hpp"

namespace camsim::imaging {

/// How the stages work during one field.
struct ColourSettings {
  FrontEndSettings front_end;
  DetectorSettings detector;
  LumaSettings luma;
  ChromaSettings chroma;
  bool mirror = false;
  bool separate_chroma = false;  ///< Y and C on two cables.
  /// Makes the picture even when nobody takes it from the VideoOutput.
  bool always_process = false;
  double drain_share = 1;  ///< See Photodiodes::set_drain_share.
  /// Saves time: `meter_ccd` is not called, and a line is not worked out unless the detector or a
  /// viewer needs it.
  bool skips_unseen_lines = false;
  /// Has `meter_ccd` called even so.
  bool meters_skipped_lines = false;
};

/// What a chip adds to the shared stages. Rows are those of the interlaced frame.
class CameraHooks {
 public:
  virtual ~CameraHooks() = default;

  /// Returns the settings for a field. It is called as that field's first line leaves the CCD.
  virtual ColourSettings settings_for_field() = 0;
  /// Gets every third line as it leaves the CCD, in electrons and with its optical black.
  virtual void meter_ccd(std::span<const int> /*line*/) {}
  /// Called when the field's last line has left the CCD, so that the detector's statistics are new.
  virtual void end_field() {}
  /// May change a row's digital signal, after the black clamp and before any filter.
  virtual void edit_signal(int /*row*/, SignalLine& /*line*/) {}
  /// May change a row of `frame` that has just been written. It is not called while no picture is
  /// made.
  virtual void edit_video(int /*row*/, AnalogueFrame& /*frame*/) {}
  /// May change a whole picture just before it is published.
  virtual void complete(const AnalogueFrame& /*frame*/, Picture& /*picture*/) {}
};

class ColourCamera : public SampleSink {
 public:
  /// The drive pins that `take` needs.
  static constexpr PinMask pins = Scan::pins | FastCcd::pins;
  /// Lines from a row's leaving the CCD to its leaving the camera.
  static constexpr int line_delay = 2;

  /// Line 1 begins at `start`. `schedule`, `world`, `hooks` and `output` must outlive the camera.
  ColourCamera(const FrameSchedule& schedule, const CcdType& ccd, Time start, World& world,
               CameraHooks& hooks, VideoOutput& output);

  /// Follows changes of the drive pins, in order of time. It calls the hooks, and publishes each
  /// frame that they complete.
  void take(std::span<const Sample> samples) override;

  /// The sums from which firmware sets the exposure and the white balance.
  const Detector& detector() const { return detector_; }
  /// The frame in progress. Rows that it has not yet reached are those of an earlier one.
  const AnalogueFrame& frame() const;
  /// The CCD's photodiodes, which know its exposure and its blemishes.
  const Photodiodes& photodiodes() const { return ccd_.photodiodes(); }
  /// The timing of the pulses that the CCD gets. The video is `line_delay` lines later.
  const DriveTiming& timing() const { return scan_.timing(); }
  /// Takes over a CCD that is already collecting. `starts` is as in `Photodiodes::start_exposures`.
  void continue_exposures(std::array<Time, 2> starts) {
    ccd_.photodiodes().start_exposures(starts);
  }
  /// The mean of the last field at the CCD's output, as an oscilloscope or an iris lens sees it.
  double ccd_millivolts() const { return ccd_millivolts_; }

 private:
  struct DelayLine {
    explicit DelayLine(int width) : luma(width), chroma(width) {}
    SignalLine luma;
    ChromaLine chroma;
  };

  bool needs(int line) const;
  bool meters(int line) const;
  void meter_line();
  void begin_field(int row);
  void take_row(int row);
  void finish_row(int row, const DelayLine& above, const DelayLine& line, const DelayLine& below);
  void end_field(int row);

  CameraHooks& hooks_;
  VideoOutput& output_;
  CcdGeometry chip_;
  FastCcd ccd_;
  Scan scan_;
  PictureLayout ccd_layout_;
  std::optional<PinMask> levels_;
  Time frame_start_;

  ColourSettings settings_;
  bool processing_ = false;
  std::vector<int> electrons_;
  SignalLine signal_;
  std::array<DelayLine, 3> delayed_;
  PrimaryLine primaries_;
  LumaPath luma_;
  ChromaPath chroma_;
  Detector detector_;
  double electron_sum_ = 0;
  int lines_summed_ = 0;
  double ccd_millivolts_ = 0;

  FrameSchedule video_schedule_;
  mutable std::optional<AnalogueFrame> frame_;  // A camera that nobody watches needs none.
  Picture picture_;
};

}  // namespace camsim::imaging
