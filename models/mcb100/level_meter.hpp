// An oscilloscope on VIDEO OUT.
#pragma once

#include "models/imaging/output/picture.hpp"
#include "models/mcb100/hardware.hpp"

namespace camsim::mcb100 {

/// Levels of the composite signal, in IRE to a tenth.
struct CableLevels {
  double sync = 0;
  double burst = 0;  ///< From peak to peak.
};

/// Sync and burst are the same whatever the picture shows, so this encodes a line of its own, and
/// the camera need not make pictures that nobody watches.
class LevelMeter {
 public:
  explicit LevelMeter(const FrameSchedule& schedule);

  CableLevels measure(const Specimen& specimen, const Parameters& parameters) const;

 private:
  imaging::Picture line_;
  double sample_rate_;
  int sync_start_;
};

}  // namespace camsim::mcb100
