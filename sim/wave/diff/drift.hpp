// Finds one constant error of the second file's clock against the first's.
#pragma once

#include <optional>

#include "sim/wave/diff/side.hpp"

namespace camsim::wave {

/// Rates are seconds gained in a second, so 50 ppm fast is 50e-6.
struct Drift {
  /// The largest rate, fast or slow, that the user allows.
  double bound = 0;
  /// Nothing if the edges do not show one.
  std::optional<double> rate = {};
  /// How far sampling may have put `rate` off.
  double uncertainty = 0;
  /// What sampling adds to all of the second file's times.
  Time offset{};
  /// False if the time steps or wanders, so that `rate` does not hold throughout.
  bool is_steady = true;

  /// Reads "100ppm" or "0.01%". Throws InputError for anything else.
  static double parse_bound(std::string_view text);

  bool is_past_bound() const { return rate && std::abs(*rate) > bound + uncertainty; }
  /// The rate that the comparison allows for. One that is clearly past the bound is allowed for
  /// too, so that it does not bury other differences.
  double correction() const {
    return is_past_bound() ? *rate : std::clamp(rate.value_or(0), -bound, bound);
  }
};

struct DriftSearch {
  double bound;
  /// How far sampling may move an edge.
  Time tolerance;
  /// The tick of the coarser file.
  Time resolution;
  /// Edges before this only show the way, and are not fitted.
  Time from;
};

/// Reads both sides to their ends. They must stand at time 0, where the two clocks agree.
Drift find_drift(Side (&sides)[2], int pin_count, const DriftSearch& search);

}  // namespace camsim::wave
