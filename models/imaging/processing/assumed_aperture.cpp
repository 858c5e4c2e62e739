#include "models/imaging/processing/assumed_aperture.hpp"

namespace camsim::imaging {

Aperture assumed_aperture(Constants& constants) {
  return {
      .fine = constants.assume("aperture.fine", 4, 0, 8, "gain for detail two pixels wide, in 1/8"),
      .coarse =
          constants.assume("aperture.coarse", 2, 0, 8, "gain for detail four pixels wide, in 1/8"),
      .vertical =
          constants.assume("aperture.vertical", 10, 0, 16, "gain for upright detail, in 1/32"),
      .vertical_slice = constants.assume("aperture.vertical_slice", 16, 0, 255,
                                         "upright detail that counts as noise, in 1/1024 of white"),
      .slice = constants.assume("aperture.slice", 16, 0, 255,
                                "the part of all detail that counts as noise")};
}

}  // namespace camsim::imaging
