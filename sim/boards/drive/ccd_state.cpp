#include "sim/boards/drive/ccd_state.hpp"

#include "models/imaging/colour_camera.hpp"

namespace camsim {

std::optional<CcdState> CcdState::of(const imaging::ColourCamera* camera, imaging::World& world,
                                     EdgePlayer& pulses) {
  if (camera == nullptr) return std::nullopt;
  pulses.catch_up();
  const imaging::Photodiodes& photodiodes = camera->photodiodes();
  return CcdState{.type = photodiodes.type(),
                  .timing = camera->timing(),
                  .world = &world,
                  .exposure_starts = photodiodes.exposure_starts(),
                  .drain_share = photodiodes.drain_share(),
                  .inner_pulses = &pulses};
}

}  // namespace camsim
