// Sony's interline CCDs. Rows count from the horizontal register, and columns from its output.
#pragma once

#include <array>

#include "models/common/constants.hpp"
#include "models/imaging/scene/scene.hpp"

namespace camsim::imaging {

struct CcdGeometry {
  int width, height;            ///< Effective pixels.
  int black_left, black_right;  ///< Optical black, first and last out of each line.
  int black_top, black_bottom;
  int dummy_bits;

  /// The pixels of a row, with its optical black.
  constexpr int columns() const { return black_left + width + black_right; }
  /// All rows, with those of optical black.
  constexpr int rows() const { return black_top + height + black_bottom; }
  /// The stages of the vertical register. The first is the dummy line, and each other serves two
  /// rows.
  constexpr int stages() const { return 1 + (rows() + 1) / 2; }
  /// The effective pixels, which make a 4:3 picture.
  constexpr Canvas canvas() const { return {width, height, 4.0 / 3}; }
};

inline constexpr CcdGeometry icx038{768, 494, 3, 40, 12, 2, 22};  ///< And ICX058, ICX408.
inline constexpr CcdGeometry icx039{752, 582, 3, 40, 12, 2, 22};  ///< And ICX059, ICX409.
inline constexpr CcdGeometry icx404{510, 492, 2, 25, 12, 1, 16};
inline constexpr CcdGeometry icx405{500, 582, 7, 30, 14, 1, 16};

/// What the filter over a pixel lets through: four rows of two columns.
using Mosaic = std::array<std::array<Rgb, 2>, 4>;

inline constexpr Rgb clear_filter{0.30, 0.59, 0.11};
inline constexpr Mosaic monochrome{{{clear_filter, clear_filter},
                                    {clear_filter, clear_filter},
                                    {clear_filter, clear_filter},
                                    {clear_filter, clear_filter}}};

// Derived, so that the matrix which Sony recommends for the ICX408 separates the primaries, and
// Sony's four fixed white balance sets make grey neutral at their colour temperatures.
inline constexpr Rgb cyan_filter{0, 0.545, 0.430};
inline constexpr Rgb yellow_filter{0.281, 0.550, 0};
inline constexpr Rgb green_filter{0, 0.540, 0};
inline constexpr Rgb magenta_filter{0.279, 0.218, 0.287};
inline constexpr Mosaic complementary{{{cyan_filter, yellow_filter},
                                       {green_filter, magenta_filter},
                                       {cyan_filter, yellow_filter},
                                       {magenta_filter, green_filter}}};
inline constexpr Rgb ccd_wavelengths{630, 540, 480};

/// The physics, all of it assumed. Charges are in electrons.
struct CcdPhysics {
  static constexpr int microvolts_per_electron = 25;

  /// Declares each number in `constants`, where a profile may change it. `usual_smear_ppm` is the
  /// default of `smear_ppm`.
  explicit CcdPhysics(Constants& constants = uncorrected_constants(), int usual_smear_ppm = 300);

  int sensitivity;
  int full_well;
  int read_noise;
  int dark_current;
  int smear_ppm;
  int blooming_margin;
  int blemishes;

  /// The electrons that a packet of the vertical register can hold: the full wells of two rows.
  int packet_capacity() const { return 2 * full_well; }
};

struct CcdType {
  CcdGeometry geometry;
  const Mosaic* mosaic;
  CcdPhysics physics;
};

}  // namespace camsim::imaging
