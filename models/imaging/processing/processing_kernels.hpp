// The hot loops of the luminance path, the chroma path and the detectors. Sums of words wrap at 16
// bits. kernels.hpp has the rules that all kernels follow.
#pragma once

#include <array>

#include "models/imaging/kernels/kernels.hpp"
#include "models/imaging/processing/chroma_path.hpp"
#include "models/imaging/processing/luma_path.hpp"

namespace camsim::imaging {

/// out = first + second.
void add_lines(const Word* first, const Word* second, int count, Word* out);

/// Adds to `line` the detail that `aperture` finds in it and in its neighbours, and limits it to
/// the range from 0 to `signal_levels` - 1. Reads two pixels past each end of `line`.
void sharpen_luma(const SignalLine& above, const SignalLine& line, const SignalLine& below,
                  const Aperture& aperture, SignalLine& out);

/// Splits `in` into its even pixels, S1, and its odd ones, S2. Each is at most its entry of `clip`.
void split_pairs(const SignalLine& in, std::array<int, 2> clip, SignalLine& s1, SignalLine& s2);

/// Low-passes S2 + S1 into `out.sum`, and sign * (S2 - S1) into `out.difference`. Reads one pixel
/// past each end. S1 and S2 stay within `signal_levels` of zero.
void filter_pairs(const SignalLine& s1, const SignalLine& s2, int sign, ChromaLine& out);

/// Y, and twice the primaries, by the matrix of `settings`. `line` has Cr if `cr_line`, or else Cb,
/// and takes the other difference from its neighbours.
void separate_primaries(bool cr_line, const ChromaLine& above, const ChromaLine& line,
                        const ChromaLine& below, const ChromaSettings& settings, PrimaryLine& out);

/// B-Y and R-Y of the primaries. Each pixel takes the matrix of its quadrant, in the order of
/// `ChromaSettings::quadrants`.
void mix_differences(const PrimaryLine& in, const std::array<DifferenceMatrix, 4>& matrices,
                     int count, Word* blue, Word* red);

/// For each pixel, how many quarters of its colour `rules` leave it, from 0 to 4. Reads one pixel
/// past each end of the three lines of Y.
void find_false_colour(const SignalLine& above, const SignalLine& line, const SignalLine& below,
                       const FalseColour& rules, SignalLine& quarters_kept);

/// In place: colour = colour * quarters / 4, rounded. The colour is first limited to within 8000 of
/// zero, so that the product fits 16 bits.
void keep_quarters(const Word* quarters, int count, Word* colour);

struct PrimarySums {
  std::array<int, 3> primaries;  ///< Red, green and blue.
  int pixels;
};

/// The sums of the primaries over the pixels whose Y lies from `darkest` to `brightest`.
PrimarySums sum_primaries(const PrimaryLine& line, int darkest, int brightest);

/// The sum of (second - first)^2. Each difference is limited to within 2047 of zero, so that the
/// sum of 512 pixels fits.
int sum_squared_steps(const Word* first, const Word* second, int count);

/// The sum of `count` values.
int sum_words(const Word* values, int count);

/// The sum of values - black, with each term at most `ceiling`.
int sum_above_black(const int* values, int black, int ceiling, int count);

/// How many pixels are more than `threshold` above both of the pixels two away, which under a
/// mosaic have the same colour. Reads two pixels past each end.
int count_peaks(const SignalLine& line, int threshold);

}  // namespace camsim::imaging
