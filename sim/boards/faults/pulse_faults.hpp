// Faults in the wiring between a timing generator and its CCD.
#pragma once

#include <deque>
#include <optional>

#include "sim/boards/names.hpp"

namespace camsim {

struct PulseFaults {
  PinMask held = 0;
  bool held_high = false;
  PinMask swapped = 0;  ///< Two pins, or none.
  PinMask shifted = 0;
  Time delay{};

  PinMask pins() const { return held | swapped | shifted; }
};

/// Adds fault.hold_pin, fault.swap_pins and fault.shift_pin, which may name any of `pins`.
void add_pulse_fault_settings(Names& names, PulseFaults& faults, PinMask pins,
                              const Action& before_change);

/// Passes samples on as the CCD gets them.
class FaultyWiring : public SampleSink {
 public:
  FaultyWiring(const PulseFaults& faults, SampleSink& sink) : faults_(faults), sink_(sink) {}

  void take(std::span<const Sample> samples) override;

 private:
  PinMask rewired(PinMask levels) const;

  PulseFaults faults_;
  SampleSink& sink_;
  std::optional<PinMask> given_;
  PinMask late_level_ = 0;
  std::deque<Time> late_edges_;
  std::vector<Sample> out_;
};

}  // namespace camsim
