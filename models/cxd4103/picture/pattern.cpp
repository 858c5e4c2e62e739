#include "models/cxd4103/picture/pattern.hpp"

#include <array>

namespace camsim::cxd4103 {
namespace {

enum Pattern { bars, raster, impulse, serial_levels };
constexpr int simple_ramp = 7;

/// S2 and S1 of a CR line, then of a CB line.
using MosaicLevels = std::array<int, 4>;

/// Table 9.15-10, in the order of the bars: W, Ye, Cy, G, Mg, R, B, and black.
constexpr MosaicLevels colour_levels[] = {{0x80, 0x60, 0x60, 0x80}, {0x60, 0x40, 0x60, 0x40},
                                          {0x40, 0x60, 0x40, 0x60}, {0x20, 0x40, 0x40, 0x20},
                                          {0x60, 0x20, 0x20, 0x60}, {0x40, 0x00, 0x20, 0x20},
                                          {0x20, 0x20, 0x00, 0x40}, {0, 0, 0, 0}};
constexpr int white_bar = 0;
constexpr int black_bar = 7;

}  // namespace

void draw_pattern(const Parameters& p, int row, int rows, imaging::SignalLine& line) {
  constexpr int whole = 1024;
  constexpr int gains[] = {0, 4, 8, 16};
  if (p.is("PGRAWMIX") && row >= rows / 2) return;
  const int pattern = p.get("PGPAT");
  const int colour = p.get("PGCOLOR");
  const int gain = gains[p.get("PGGAIN")];
  const bool downwards = p.is("PGHV");
  const bool ramp = p.is("PGRION");
  const bool mirror = p.is("MIRROR");
  const MosaicLevels given{p.get("PGSDCRS2"), p.get("PGSDCRS1"), p.get("PGSDCBS2"),
                           p.get("PGSDCBS1")};
  const int first = row / 2 % 2 == 0 ? 0 : 2;

  const int pairs = line.width() / 2;
  for (int pair = 0; pair < pairs; ++pair) {
    // The generator comes after the mirror, which here is still to come.
    const int x = (mirror ? pairs - 1 - pair : pair) * whole / pairs;
    const int y = row * whole / rows;
    const int along = downwards ? y : x;
    const MosaicLevels* levels = &given;
    int brightness = whole;
    if (colour == simple_ramp) {
      levels = &colour_levels[white_bar];
      brightness = x;
    } else if (pattern == impulse) {
      const bool lit = downwards ? row / 2 == rows / 4 : pair == pairs / 2;
      levels = &colour_levels[lit != ramp ? white_bar : black_bar];
    } else if (pattern != serial_levels) {
      levels = &colour_levels[pattern == bars ? along * 8 / whole : colour];
      if (ramp) brightness = pattern == raster ? along : downwards ? x : y;
    }
    line.data()[2 * pair] =
        static_cast<std::int16_t>((*levels)[first + 1] * gain * brightness / whole);
    line.data()[2 * pair + 1] =
        static_cast<std::int16_t>((*levels)[first] * gain * brightness / whole);
  }
}

}  // namespace camsim::cxd4103
