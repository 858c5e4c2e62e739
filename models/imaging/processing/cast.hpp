// The colour of the light, as a white balance loop sees it.
#pragma once

#include <optional>

#include "models/imaging/processing/detector.hpp"

namespace camsim::imaging {

/// The natural logarithms of R/G and B/G, so that a neutral light is (0, 0). It also serves for the
/// red and blue gains: those that cancel a cast are its negative.
struct Cast {
  double red = 0;
  double blue = 0;

  Cast operator+(Cast other) const { return {red + other.red, blue + other.blue}; }
  Cast operator-(Cast other) const { return {red - other.red, blue - other.blue}; }
  Cast operator*(double factor) const { return {red * factor, blue * factor}; }

  /// The part along the axis of colour temperature: positive for a cool light, negative for a warm
  /// one.
  double towards_blue() const { return (blue - red) / 2; }
  /// The part across that of colour temperature: positive for magenta, negative for green.
  double towards_magenta() const { return (blue + red) / 2; }
  /// The larger of the two magnitudes.
  double size() const { return std::max(std::abs(red), std::abs(blue)); }

  /// The cast with these ratios R/G and B/G. Each counts as at least 1/64.
  static Cast of_ratios(double red, double blue);
  /// The cast of a field, or nothing if under 1% of it was in the detector's range, or it had no
  /// green.
  static std::optional<Cast> of(const FieldStatistics& field);
};

/// The black-body curve, as two straight pieces through a reference light at (0, 0).
struct Locus {
  Cast warm;
  Cast cool;

  /// How far `cast` lies off the curve: positive towards magenta, and negative towards green.
  double distance(Cast cast) const;
};

}  // namespace camsim::imaging
