#include "models/imaging/processing/cast.hpp"

#include <cmath>

namespace camsim::imaging {

Cast Cast::of_ratios(double red, double blue) {
  constexpr double least_ratio = 1.0 / 64;
  return {std::log(std::max(red, least_ratio)), std::log(std::max(blue, least_ratio))};
}

std::optional<Cast> Cast::of(const FieldStatistics& field) {
  const auto [red, green, blue] = field.primaries;
  if (field.share_in_range < 0.01 || green <= 0) return std::nullopt;
  return of_ratios(red / green, blue / green);
}

double Locus::distance(Cast cast) const {
  const Cast end = cast.towards_blue() < 0 ? warm : cool;
  const double share = end.towards_blue() == 0 ? 0 : cast.towards_blue() / end.towards_blue();
  return cast.towards_magenta() - share * end.towards_magenta();
}

}  // namespace camsim::imaging
