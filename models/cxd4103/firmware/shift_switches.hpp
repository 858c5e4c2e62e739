// SFTUP and SFTDWN, which move manual white balance or the line lock phase (notes 9.1.5).
#pragma once

#include "models/cxd4103/parameters.hpp"

namespace camsim::cxd4103 {

class ShiftSwitches {
 public:
  /// Once a field.
  void read(const Parameters& parameters) {
    constexpr int fields_per_step = 4;
    const bool up = parameters.is("SFTUP");
    const bool down = parameters.is("SFTDWN");
    released_ = fields_held_ > 0 && !preset_ && !up && !down;
    preset_ = up && down;
    step_ = up != down && fields_held_ % fields_per_step == 0
                ? (up ? 1 : -1) * parameters.get("SFTSTEP")
                : 0;
    fields_held_ = up || down ? fields_held_ % fields_per_step + 1 : 0;
  }

  int step() const { return step_; }
  bool preset() const { return preset_; }
  /// The moment to store the result: a single switch has been let go.
  bool released() const { return released_; }

 private:
  int fields_held_ = 0;
  int step_ = 0;
  bool preset_ = false;
  bool released_ = false;
};

}  // namespace camsim::cxd4103
