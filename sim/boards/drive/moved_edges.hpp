// Moves every rise, or every fall, of some of a CCD's drive pins: earlier or later.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "models/common/ccd_pins.hpp"

namespace camsim {

struct EdgeMoves {
  /// For each pin, by how much its falls [0] and its rises [1] come later.
  std::array<std::array<Time, 2>, drive::first_free_bit> delays{};

  /// Returns the pins that have a delay other than 0.
  PinMask pins() const;
  /// Returns the moves that these and `other` make together.
  EdgeMoves operator+(const EdgeMoves& other) const;
};

/// An edge cannot be known before it has happened, so the samples come out late by as much as the
/// earliest edge is early. Their times are true. A pulse whose edges cross vanishes.
class MovedEdges : public SampleSink {
 public:
  /// Passes what it takes on to `sink`, which must outlive it.
  MovedEdges(const EdgeMoves& moves, SampleSink& sink);

  void take(std::span<const Sample> samples) override;

 private:
  struct Change {
    Time at;
    PinMask pins;
    PinMask levels;
  };

  void plan(Time at, PinMask pins, PinMask levels);
  void release(Time before);

  EdgeMoves moves_;
  PinMask moved_pins_;
  Time lead_{};
  SampleSink& sink_;
  std::optional<PinMask> given_;
  std::array<Time, drive::first_free_bit> last_edges_{};
  std::vector<Change> planned_;  // In time order.
  PinMask levels_ = 0;
  std::vector<Sample> out_;
};

}  // namespace camsim
