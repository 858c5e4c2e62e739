#include "models/imaging/assumed_aperture.hpp"

namespace camsim::imaging {

Aperture assumed_aperture(Constants& constants) {
  const auto assumed = [&](const char* name, int value, int maximum, const char* meaning) {
    return constants.take({name, value, 0, maximum, Origin::assumed, meaning});
  };
  return {
      .fine = assumed("aperture.fine", 4, 8, "gain for detail two pixels wide, in 1/8"),
      .coarse = assumed("aperture.coarse", 2, 8, "gain for detail four pixels wide, in 1/8"),
      .vertical = assumed("aperture.vertical", 10, 16, "gain for upright detail, in 1/32"),
      .vertical_slice = assumed("aperture.vertical_slice", 16, 255,
                                "upright detail that counts as noise, in 1/1024 of white"),
      .slice = assumed("aperture.slice", 16, 255, "the part of all detail that counts as noise")};
}

}  // namespace camsim::imaging
