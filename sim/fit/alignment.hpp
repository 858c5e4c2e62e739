// The first guess at a capture's timebase: the error of its clock, and where in a frame it starts.
#pragma once

#include "sim/fit/overlay.hpp"

namespace camsim::fit {

struct Scale {
  double value;
  double uncertainty;
};

/// From the edges that come again after some lines or frames. Nothing if none does.
std::optional<Scale> measure_scale(const Evidence& evidence);

/// They leave out those that the edges which no number moves rule out.
struct Timebases {
  /// The likeliest, and then perhaps the likeliest in another field.
  std::vector<Timebase> likely;
  std::vector<Timebase> reserves = {};
};

/// `effects` are those of all the numbers that are to be fitted.
Timebases likely_timebases(const Evidence& evidence, const Pattern& pattern,
                           const std::vector<Effect>& effects, double scale);

/// Whether a step moves an edge by so much that the number counts lines or half lines.
bool is_by_lines(double slope, const Experiments& model);

/// Whether the capture has an edge that tells its line, whatever the numbers are.
bool tells_lines_apart(const Evidence& evidence, const Pattern& pattern,
                       const std::vector<Effect>& effects, const Overlay& overlay);

}  // namespace camsim::fit
