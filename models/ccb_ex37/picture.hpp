// What the registers make of the shared picture stages.
#pragma once

#include "models/ccb_ex37/firmware/firmware.hpp"
#include "models/ccb_ex37/sync.hpp"
#include "models/imaging/colour_camera.hpp"

namespace camsim::ccb_ex37 {

class PictureControl : public imaging::CameraHooks {
 public:
  struct Sources {
    const Figures& figures;
    const Registers& registers;
    const Firmware& firmware;
    const SyncControl& sync;
  };

  PictureControl(const Sources& sources, const Television& standard)
      : sources_(sources), black_(imaging::video_black(standard)) {}

  imaging::ColourSettings settings_for_field() override;
  void edit_video(int row, imaging::AnalogueFrame& frame) override;

 private:
  Sources sources_;
  int black_;
  SpecialMode special_ = SpecialMode::normal;
};

}  // namespace camsim::ccb_ex37
