// A capture laid over the model's pattern: which edge is which, and where the two differ.
#pragma once

#include "sim/fit/pin_capture.hpp"

namespace camsim::fit {

/// The model's time for each of the capture's.
struct Timebase {
  double offset = 0;
  double scale = 1;

  double operator()(double time) const { return offset + scale * time; }
};

/// What is judged, and how strictly.
struct Evidence {
  const Experiments& model;
  const PinCapture& capture;
  std::vector<std::size_t> pins;
  /// How far a captured edge may be from the model's: half a sample, and the user's tolerance.
  double band;

  std::vector<std::size_t> trains() const;
  ModelPin::Kind kind_of(std::size_t train) const { return model.pins()[pin_of(train)].kind; }
  /// Of `count` edges of a train, how many a glitch beside them may have moved.
  std::size_t spoilt_among(std::size_t count, std::size_t train) const;
  /// How many edges of a train the shutter's fine steps may have put anywhere.
  std::size_t free_edges(std::size_t train) const;
};

struct Match {
  double time;       ///< The capture's.
  std::size_t edge;  ///< The model's.
  double lag;
};

struct TrainOverlay {
  std::vector<Match> matches = {};
  /// The captured edges that are further than the band from any of the model's, beyond what
  /// glitches excuse. Where the model has no edges, their lag is infinite.
  std::vector<Match> astray = {};
  /// The times at which only the model has an edge.
  std::vector<double> missing = {};
  bool wrong_level = false;  ///< For a pin that keeps still in the capture.

  std::size_t faults() const { return astray.size() + missing.size() + (wrong_level ? 1 : 0); }
};

struct Overlay {
  std::vector<TrainOverlay> trains;
  /// 0 if the two agree. It counts the faults, and a little more for those that are far off.
  double cost = 0;

  static Overlay of(const Evidence& evidence, const Pattern& pattern, Timebase timebase);
  /// A sentence for each pin that differs.
  std::vector<std::string> describe(const Evidence& evidence, const Pattern& pattern) const;
};

/// The capture's times, from `margin` after its start until as long before `length`, at which the
/// model has this edge.
std::vector<double> times_due(const Train& train, std::size_t edge, Timebase timebase,
                              double length, double margin);

/// Reorders `values`, of which there must be one.
double median_of(std::vector<double>& values);

}  // namespace camsim::fit
