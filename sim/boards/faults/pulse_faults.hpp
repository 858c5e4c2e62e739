// Faults in the wiring between a timing generator and its CCD, and the means of making up for them.
#pragma once

#include <deque>
#include <optional>

#include "sim/boards/board.hpp"
#include "sim/boards/faults/moved_edges.hpp"

namespace camsim {

/// They act in this order.
struct PulseFaults {
  PinMask shifted = 0;
  Time delay{};
  PinMask swapped = 0;  ///< Two pins, or none.
  PinMask held = 0;
  bool held_high = false;
  PinMask rewired = 0;  ///< Likewise.
  EdgeMoves mistimed;
  EdgeMoves retimed;

  EdgeMoves moves() const { return mistimed + retimed; }
  PinMask pins() const { return held | swapped | shifted | rewired | moves().pins(); }
  /// A vertical edge that is moved may leave the time in which the horizontal clocks rest.
  bool touch_pixel_clocks() const {
    return (pins() & drive::pixel_rate_pins) != 0 || moves().pins() != 0;
  }
};

/// Adds the settings for all of those, which may name any of `pins`.
void add_pulse_fault_settings(Board& board, PulseFaults& faults, PinMask pins,
                              const Action& before_change);

/// Passes samples on as the CCD gets them.
class FaultyWiring : public SampleSink {
 public:
  /// No edge is moved further, so no sample is held back for longer than twice this.
  static constexpr Time longest_move = 30us;

  FaultyWiring(const PulseFaults& faults, SampleSink& sink);
  FaultyWiring(const FaultyWiring&) = delete;

  void take(std::span<const Sample> samples) override;

 private:
  PinMask wired(PinMask levels) const;

  PulseFaults faults_;
  bool wires_are_right_;
  std::optional<MovedEdges> mover_;
  SampleSink& sink_;
  std::optional<PinMask> given_;
  PinMask late_level_ = 0;
  std::deque<Time> late_edges_;
  std::vector<Sample> out_;
};

}  // namespace camsim
