// The colour of the light, as a white balance loop sees it.
#pragma once

#include <optional>

#include "models/imaging/processing/detector.hpp"

namespace camsim::imaging {

/// The logarithms of R/G and B/G; or of the red and blue gains, which cancel a cast's negative.
struct Cast {
  double red = 0;
  double blue = 0;

  Cast operator+(Cast other) const { return {red + other.red, blue + other.blue}; }
  Cast operator-(Cast other) const { return {red - other.red, blue - other.blue}; }
  Cast operator*(double factor) const { return {red * factor, blue * factor}; }

  double towards_blue() const { return (blue - red) / 2; }
  double towards_magenta() const { return (blue + red) / 2; }
  double size() const { return std::max(std::abs(red), std::abs(blue)); }

  static Cast of_ratios(double red, double blue);
  /// Empty if too little of the field was in the detector's range to tell.
  static std::optional<Cast> of(const FieldStatistics& field);
};

/// The black-body curve, as two straight pieces through a reference light at (0, 0).
struct Locus {
  Cast warm;
  Cast cool;

  /// Positive towards magenta, and negative towards green.
  double distance(Cast cast) const;
};

}  // namespace camsim::imaging
