// The engine behind every judging of timing rules. It takes edges as they come, from a file or a
// running board, in bounded memory.
#pragma once

#include "sim/wave/check/meter.hpp"
#include "sim/wave/check/result.hpp"

namespace camsim::wave {

class Monitor {
 public:
  /// The first of `wires` are HD and VD.
  static constexpr int wires_for_places = 2;

  /// Judges from `start` on. Throws InputError if a rule does not fit its pins.
  Monitor(std::shared_ptr<const RuleSet> rules, const Casting& casting, Precision precision,
          Time start);

  /// The wires whose edges `follow` takes; an edge's `pin` is an index into these.
  const std::vector<int>& wires() const { return wires_; }

  /// Takes edges in the order of time, and those of one moment in one call. Up to the start, they
  /// only set the levels.
  void follow(std::span<const Edge> edges);
  CheckResult finish(Time end);

  /// Grows when `violations_so_far` may have more to tell.
  Tick news() const { return bench_.violations_kept; }
  /// The outcomes of the rules that are sure to fail.
  std::vector<Outcome> violations_so_far() const;

 private:
  /// Where the edges of one wire go. A single pin's usual edges go straight to `quick`.
  struct Port {
    Channel* quick;
    Channel* channel;
    std::size_t bit;
  };

  void begin();
  void take_unusual(const Edge& edge);
  void end_moment(Time now);
  void locate(const Edge& edge);
  Outcome outcome_of(std::size_t rule) const;
  std::vector<CheckResult::Inverted> inverted_pins(const CheckResult& result) const;

  std::shared_ptr<const RuleSet> rules_;
  Casting casting_;
  GaugeBench bench_;
  Circuit circuit_;
  std::vector<std::vector<Meter*>> meters_;
  std::vector<int> wires_;
  std::vector<Port> ports_;
  Time start_;
  bool has_begun_ = false;
  std::vector<Channel*> touched_;
  std::optional<Edge> field_sync_;
};

}  // namespace camsim::wave
