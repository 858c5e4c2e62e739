// A board's CCD at one moment: all that the lab needs to replay its pulses on a second CCD.
#pragma once

#include <array>
#include <optional>

#include "models/common/edge_player.hpp"
#include "models/common/shutter_timer.hpp"
#include "models/imaging/scene/world.hpp"
#include "models/imaging/sensor/ccd_type.hpp"
#include "sim/boards/drive/pulse_faults.hpp"

namespace camsim {

namespace imaging {
class ColourCamera;
}

struct CcdState {
  imaging::CcdType type;
  DriveTiming timing;
  imaging::World* world;
  /// When each of the two sets of rows began to gather the charge that it has now.
  std::array<Time, 2> exposure_starts;
  /// How much of a photodiode's charge one XSUB pulse drains, from 0 to 1.
  double drain_share = 1;
  PulseFaults faults = {};
  /// The pulses inside a camera, which its pins may not all show. Null if the CCD follows the
  /// board's pins.
  EdgePlayer* inner_pulses = nullptr;

  /// Brings `pulses` up to now, and returns the state of the CCD that they drive in `camera`.
  /// Returns nothing if `camera` is null.
  static std::optional<CcdState> of(const imaging::ColourCamera* camera, imaging::World& world,
                                    EdgePlayer& pulses);
};

}  // namespace camsim
