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
  /// The hooks can do without `meter_ccd`, and without the lines that neither the detector nor a
  /// viewer needs.
  bool skips_unseen_lines = false;
};

/// What a chip adds to the shared stages. Rows are those of the interlaced frame.
class CameraHooks {
 public:
  virtual ~CameraHooks() = default;

  /// Asked as each field's first line leaves the CCD.
  virtual ColourSettings settings_for_field() = 0;
  /// Gets every third line as it leaves the CCD: electrons, with optical black.
  virtual void meter_ccd(std::span<const int> /*line*/) {}
  /// The field's last line has left the CCD.
  virtual void end_field() {}
  virtual void edit_signal(int /*row*/, SignalLine& /*line*/) {}
  virtual void edit_video(int /*row*/, AnalogueFrame& /*frame*/) {}
  virtual void complete(const AnalogueFrame& /*frame*/, Picture& /*picture*/) {}
};

class ColourCamera : public SampleSink {
 public:
  static constexpr PinMask pins = Scan::pins | FastCcd::pins;
  /// Lines from a row's leaving the CCD to its leaving the camera.
  static constexpr int line_delay = 2;

  /// It begins with line 1 at `start`.
  ColourCamera(const FrameSchedule& schedule, const CcdType& ccd, Time start, World& world,
               CameraHooks& hooks, VideoOutput& output);

  void take(std::span<const Sample> samples) override;

  const Detector& detector() const { return detector_; }
  const AnalogueFrame& frame() const { return frame_; }
  const Photodiodes& photodiodes() const { return ccd_.photodiodes(); }
  /// Of the pulses that the CCD gets.
  const DriveTiming& timing() const { return scan_.timing(); }
  /// For a camera that takes over a CCD whose photodiodes have been collecting since then.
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
  AnalogueFrame frame_;
  Picture picture_;
};

}  // namespace camsim::imaging
