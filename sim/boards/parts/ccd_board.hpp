// A board with a CCD, as the lab sees it: all that a second CCD needs to do as the board's does.
#pragma once

#include <array>
#include <optional>

#include "models/common/edge_player.hpp"
#include "models/imaging/colour_camera.hpp"
#include "sim/boards/faults/pulse_faults.hpp"

namespace camsim {

class CcdBoard {
 public:
  struct Sensor {
    imaging::CcdType type;
    DriveTiming timing;
    imaging::World* world;
    std::array<Time, 2> exposure_starts;
    double drain_share = 1;
    PulseFaults faults = {};
    /// A camera's pulses, which its pins may not all show. Null if the CCD follows the board's
    /// pins.
    EdgePlayer* inner_pulses = nullptr;
  };

  virtual ~CcdBoard() = default;
  /// As it is now. Empty while the board's own pulses drive no CCD.
  virtual std::optional<Sensor> sensor() = 0;

 protected:
  static std::optional<Sensor> sensor_of(const imaging::ColourCamera* camera, imaging::World& world,
                                         EdgePlayer& pulses) {
    if (camera == nullptr) return std::nullopt;
    pulses.catch_up();
    const imaging::Photodiodes& photodiodes = camera->photodiodes();
    return Sensor{photodiodes.type(),
                  camera->timing(),
                  &world,
                  photodiodes.exposure_starts(),
                  photodiodes.drain_share(),
                  {},
                  &pulses};
  }
};

}  // namespace camsim
