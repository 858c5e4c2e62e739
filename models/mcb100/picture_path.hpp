// What the parameters mean to the shared colour camera, and what this module adds to it.
#pragma once

#include <array>

#include "models/imaging/colour_camera.hpp"
#include "models/mcb100/controller.hpp"
#include "models/mcb100/hardware.hpp"
#include "models/mcb100/picture_figures.hpp"

namespace camsim::mcb100 {

class PicturePath : private imaging::CameraHooks {
 public:
  struct Sources {
    const Parameters& parameters;
    const Suppression& suppression;
    const Specimen& specimen;
    const imaging::CcdType& sensor;
    imaging::World& world;
    imaging::VideoOutput& output;
    PictureFigures figures = PictureFigures(uncorrected_constants());
  };

  PicturePath(const Sources& sources, const FrameSchedule& schedule, Time start);

  /// Mean volts above optical black.
  struct Levels {
    double ccdout = 0;
    double shout = 0;
  };

  imaging::ColourCamera& camera() { return camera_; }
  /// Returns the levels of the last whole field.
  const Levels& levels() const { return levels_; }

 private:
  imaging::ColourSettings settings_for_field() override;
  void meter_ccd(std::span<const int> line) override;
  void end_field() override;
  void edit_signal(int row, imaging::SignalLine& line) override;
  void edit_video(int row, imaging::AnalogueFrame& frame) override;
  void complete(const imaging::AnalogueFrame& frame, imaging::Picture& picture) override;

  Sources sources_;
  Parameters latched_;
  std::array<int, 2> black_{imaging::adc_black, imaging::adc_black};
  int saturation_ = imaging::signal_levels;
  int fullest_packet_ = 0;  // In electrons, as are the sums.
  int shout_limit_ = 0;
  double ccdout_sum_ = 0, shout_sum_ = 0;
  int lines_metered_ = 0;
  Levels levels_;
  imaging::ColourCamera camera_;
};

}  // namespace camsim::mcb100
