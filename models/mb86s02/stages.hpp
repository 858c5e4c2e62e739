// The colour processor's stages, one line at a time. Each reads up to two pixels past both ends.
#pragma once

#include <array>

#include "models/imaging/plane.hpp"
#include "models/mb86s02/registers.hpp"

namespace camsim::mb86s02 {

using ByteLine = imaging::Line<Byte>;

/// Red, green and blue; or Y, Cb and Cr, each for every pixel.
struct ColourLine {
  explicit ColourLine(int width) : channels{ByteLine(width), ByteLine(width), ByteLine(width)} {}

  Byte* operator[](int channel) { return channels[channel].data(); }
  const Byte* operator[](int channel) const { return channels[channel].data(); }
  int width() const { return channels[0].width(); }

  std::array<ByteLine, 3> channels;
};

/// Red and blue are multiplied by 1 + gain/128.
struct WhiteBalance {
  int red = 0;
  int blue = 0;
};

void median_filter(const ByteLine& in, ByteLine& out);

/// The two-segment offset and gain of each colour, then the white balance.
void adjust_levels(const Registers& registers, WhiteBalance balance, bool red_row,
                   const ByteLine& in, ByteLine& out);

/// Bilinear.
void demosaic(bool red_row, const ByteLine& above, const ByteLine& line, const ByteLine& below,
              ColourLine& out);

void correct_colour(const Registers& registers, const ColourLine& in, ColourLine& out);

void correct_aperture(const Registers& registers, const ColourLine& above, const ColourLine& line,
                      const ColourLine& below, ColourLine& out);

using GammaTable = std::array<Byte, 256>;
GammaTable gamma_table(const Registers& registers);
void apply_gamma(const GammaTable& table, ColourLine& line);

/// To YCbCr or YUV, with chroma in offset binary, and before the limits.
void encode_colour(const Registers& registers, const ColourLine& rgb, ColourLine& out);

}  // namespace camsim::mb86s02
