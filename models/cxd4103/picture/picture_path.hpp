// The CXD4103's picture: the shared colour camera, with what this chip adds to it.
#pragma once

#include <optional>

#include "models/cxd4103/picture/overlays.hpp"
#include "models/cxd4103/picture/settings.hpp"

namespace camsim::cxd4103 {

class PicturePath : private imaging::CameraHooks {
 public:
  struct Sources {
    const Parameters& parameters;
    const HiddenRegisters& hidden;
    const imaging::CcdPhysics& physics;
    imaging::World& world;
    imaging::VideoOutput& output;
    Choices choices = {};
  };

  PicturePath(const Sources& sources, const Mode& mode, const FrameSchedule& schedule, Time start);

  imaging::ColourCamera& camera() { return camera_; }
  const imaging::ColourCamera& camera() const { return camera_; }
  std::span<const Suspect> suspects() const { return blemishes_.suspects(); }
  /// Takes the pixel clock in line lock, where the subcarrier does not follow it (notes 2.4.2).
  void set_pulled_clock(std::optional<Frequency> clock) { pulled_clock_ = clock; }

 private:
  imaging::ColourSettings settings_for_field() override;
  void edit_signal(int row, imaging::SignalLine& line) override;
  void edit_video(int row, imaging::AnalogueFrame& frame) override;
  void complete(const imaging::AnalogueFrame& frame, imaging::Picture& picture) override;

  Sources sources_;
  const Mode& mode_;
  Parameters latched_;  // The last rows of a field come after the next VD.
  BlemishCircuit blemishes_;
  Masks masks_;
  std::optional<Frequency> pulled_clock_;
  imaging::ColourCamera camera_;
};

}  // namespace camsim::cxd4103
