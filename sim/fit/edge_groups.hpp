// The captured edges that the numbers move alike, gathered into groups. Each group says where its
// edges are to within a part of a sample, because the samples fall differently on each line.
#pragma once

#include "sim/fit/overlay.hpp"

namespace camsim::fit {

/// Both ends belong to it.
template <typename Number>
struct Range {
  Number least;
  Number most;
};

struct EdgeGroup {
  std::size_t train;
  std::vector<double> slopes;  ///< For each number.
  double likeliest_lag = 0;
  /// Whether the edges are all in one place, and their slopes can be relied on.
  bool is_sound = true;

  struct Point {
    double time;  ///< From the middle of the capture.
    double lag;
  };
  /// The latest and the earliest edges of each part of the capture.
  std::vector<Point> outermost = {};
  /// So many on either side may have been moved by something else.
  std::size_t doubtful = 0;

  /// The least and the greatest lag that count, with the scale greater by `drift`.
  Range<double> lags(double drift) const;
};

/// The edges of one group may be `2 * band` apart at most.
std::vector<EdgeGroup> group_edges(const Evidence& evidence, const Overlay& overlay,
                                   const std::vector<Effect>& effects);

/// The changes of the scale, up to `limit`, under which each group's edges are in one place. A
/// group for which there is none with the others is marked as not sound.
Range<double> possible_drift(std::vector<EdgeGroup>& groups, double band, double limit);

}  // namespace camsim::fit
