// Moves every rise, or every fall, of some of a CCD's drive pins: earlier or later.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "models/common/ccd_pins.hpp"
#include "sim/boards/drive/edge_queue.hpp"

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
  /// Makes the `pins` late by `delay`. This one is exact to the picosecond, keeps every sample's
  /// time, and holds none of the other pins back.
  MovedEdges(PinMask pins, Time delay, SampleSink& sink);

  void take(std::span<const Sample> samples) override;
  void take_repeat(const Repeat& repeat) override;

 private:
  /// A pin that is moved, or all those that are not.
  struct Lane {
    PinMask pins;
    std::array<Time, 2> delays{};
    bool keeps_all = false;  ///< Even samples that change none of its pins.
    Time last_edge{};
    EdgeQueue queue = {};
    // Of the queue's front as a period began. It comes 0 times if the lane has no part in that.
    int step_at_start = 0;
    int times_at_start = 0;

    bool takes(PinMask before, PinMask levels) const {
      return keeps_all || ((before ^ levels) & pins) != 0;
    }
    Time delay_of(PinMask levels) const { return delays[(levels & pins) != 0 ? 1 : 0]; }
    bool has_made_one_pass() const {
      const EdgeQueue::Change& front = queue.front();
      return times_at_start == 0 ||
             (front.step == step_at_start && front.times == times_at_start - 1);
    }
  };

  void start(const Sample& first);
  static void plan(Lane& lane, const Sample& sample);
  bool plan_cycle(Lane& lane, PinMask before, const Repeat& repeat, int first_pass);
  void release(Time before);
  bool begins_pass(Time at) const;
  bool release_repeat(ExactTime start, Time before);
  const EdgeQueue::Change& next_change() const;
  PinMask merge_moment(Time at);
  bool merges_alike(ExactTime at) const;
  void hand_over();

  std::vector<Lane> lanes_;
  Time lead_{};
  Time rounding_;  // Edges that are no further apart come as one.
  SampleSink& sink_;
  std::optional<PinMask> given_;
  Period period_{};  // Of all cycles in the lanes.
  PinMask levels_ = 0;
  std::array<Repeat::Step, Repeat::most_steps> cycle_{};  // Room to work in.
  std::vector<Sample> out_;
  std::optional<Sample> last_repeated_;
};

}  // namespace camsim
