// Faults in the wiring between a timing generator and its CCD, and the means of making up for them.
#pragma once

#include <deque>
#include <optional>

#include "sim/boards/drive/moved_edges.hpp"

namespace camsim {

/// The faults act in the order of these members.
struct PulseFaults {
  PinMask shifted = 0;  ///< A pin whose pulses come late by `delay`, or none.
  Time delay{};
  PinMask swapped = 0;  ///< Two pins whose wires are crossed, or none.
  PinMask held = 0;     ///< A pin that is stuck at `held_high`, or none.
  bool held_high = false;
  PinMask rewired = 0;  ///< Two pins that the user crosses to make up for a fault, or none.
  EdgeMoves mistimed;   ///< Edges that a fault moves.
  EdgeMoves retimed;    ///< Edges that the user moves.

  /// Returns how far each edge is moved in all.
  EdgeMoves moves() const { return mistimed + retimed; }
  /// Returns the pins that the CCD does not get as the generator gives them.
  PinMask pins() const { return held | swapped | shifted | rewired | moves().pins(); }
  /// Returns whether the CCD has to follow the pixel clocks to show the faults. That is so for any
  /// moved edge, because a vertical one may leave the time in which the horizontal clocks rest.
  bool touch_pixel_clocks() const {
    return (pins() & drive::pixel_rate_pins) != 0 || moves().pins() != 0;
  }
};

/// Takes a timing generator's samples, and passes them on to a sink as the CCD gets them.
class FaultyWiring : public SampleSink {
 public:
  /// No edge is moved further, so no sample is held back for longer than twice this.
  static constexpr Time longest_move = 30us;

  /// Keeps a copy of `faults`. `sink` must outlive the wiring.
  FaultyWiring(const PulseFaults& faults, SampleSink& sink);
  FaultyWiring(const FaultyWiring&) = delete;

  void take(std::span<const Sample> samples) override { first_->take(samples); }
  void take_repeat(const Repeat& repeat) override { first_->take_repeat(repeat); }

 private:
  /// The faults that change levels, and no times.
  class Wires : public SampleSink {
   public:
    Wires(const PulseFaults& faults, SampleSink& sink) : faults_(faults), sink_(sink) {}

    void take(std::span<const Sample> samples) override;
    void take_repeat(const Repeat& repeat) override;

   private:
    PinMask wired(PinMask levels) const;

    PulseFaults faults_;
    SampleSink& sink_;
    std::vector<Sample> out_;
    std::array<Repeat::Step, Repeat::most_steps> cycle_{};
  };

  // Each is there only if it has work to do.
  std::optional<MovedEdges> shifter_;
  std::optional<Wires> wires_;
  std::optional<MovedEdges> mover_;
  SampleSink* first_;
};

}  // namespace camsim
