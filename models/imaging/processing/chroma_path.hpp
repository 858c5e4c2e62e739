// The chroma path of a complementary-colour CCD, with one sample for each pair of pixels: clip,
// primary separation, white balance, gamma, gain and hue by quadrant, false-colour suppression.
#pragma once

#include <array>

#include "models/imaging/processing/tone_curve.hpp"
#include "models/imaging/sensor/front_end.hpp"

namespace camsim::imaging {

/// V = red_gain ((R-G) + blue_hue (B-G)) and U = blue_gain ((B-G) + red_hue (R-G)). These
/// defaults are the television standard's.
struct Quadrant {
  double red_gain = 0.615;
  double blue_gain = 0.436;
  double red_hue = -0.337;
  double blue_hue = -0.163;
};

/// Where colour is taken out, because the mosaic would make it false.
struct FalseColour {
  /// Where Y, or its step to the lines around, passes a threshold, so many quarters of the colour
  /// go.
  int highlight_threshold = 0;
  int highlight_quarters = 0;
  int step_threshold = 0;
  int step_quarters = 0;
  /// All colour goes at very hard edges: sideways in this line or in its neighbours, or upright.
  bool line_edges = false;
  bool neighbour_edges = false;
  bool upright_edges = false;

  /// Whether any of the rules is on.
  bool any() const {
    return highlight_quarters + step_quarters > 0 || line_edges || neighbour_edges || upright_edges;
  }
};

struct ChromaSettings {
  /// The highest levels of S1 and S2 (the even and the odd pixels), on CR lines and then on CB
  /// lines.
  std::array<std::array<int, 2>, 2> clip{{{2047, 2047}, {2047, 2047}}};
  /// In 1/256: R = Cr + red_y Y + red_c Cb, and B = Cb + blue_y Y + blue_c Cr. These defaults
  /// suit the `complementary` mosaic.
  int red_y = 0x2F, red_c = 0x14, blue_y = 0x28, blue_c = -0x24;
  Rgb white_balance{1, 1, 1};
  ToneCurve curve;
  /// B-G is positive in the first and fourth, and R-G in the first and second.
  std::array<Quadrant, 4> quadrants;
  double range = 1;  ///< Of the luminance from black to white, against 100 IRE.
  FalseColour false_colour;
};

/// One line's S1 + S2, and its colour difference, which is Cr on one line and Cb on the next. It
/// has half as many values as the line's `width`.
struct ChromaLine {
  explicit ChromaLine(int width) : sum(width / 2), difference(width / 2) {}

  SignalLine sum;
  SignalLine difference;
};

/// One line's Y and its primaries before white balance, with half as many values as its `width`.
struct PrimaryLine {
  explicit PrimaryLine(int width)
      : y(width / 2), red(width / 2), green(width / 2), blue(width / 2) {}

  SignalLine y, red, green, blue;
};

/// A `Quadrant` in integers: the weights of R-G and B-G, in 1/1024, that make R-Y and B-Y.
struct DifferenceMatrix {
  std::array<std::int16_t, 2> red, blue;

  bool operator==(const DifferenceMatrix&) const = default;
};

/// After `configure`, each line goes through `filter`, `separate`, `finish` and `suppress` in turn.
class ChromaPath {
 public:
  /// For lines of `width` pixels.
  explicit ChromaPath(int width)
      : first_(width / 2), second_(width / 2), toned_(width), quarters_kept_(width / 2) {}

  /// Takes the settings for the lines that follow.
  void configure(const ChromaSettings& settings);

  /// Clips and low-passes the pairs of pixels of `in`. `cr_line` says whether their difference is
  /// Cr.
  void filter(const SignalLine& in, bool cr_line, ChromaLine& out);
  /// Makes the primaries of `line` from three filtered lines. `cr_line` is that of the middle one.
  void separate(bool cr_line, const ChromaLine& above, const ChromaLine& line,
                const ChromaLine& below, PrimaryLine& out) const;
  /// Applies white balance, gamma, gain and hue. Writes B-Y to `blue` and R-Y to `red`, one for
  /// each pair of pixels, at the levels of an AnalogueFrame.
  void finish(const PrimaryLine& in, std::int16_t* blue, std::int16_t* red);
  /// Takes false colour out of `blue` and `red`, the finished colour of `line`. It reads one value
  /// past each end of the three sums.
  void suppress(const ChromaLine& above, const ChromaLine& line, const ChromaLine& below,
                std::int16_t* blue, std::int16_t* red) const;

 private:
  ChromaSettings settings_;
  std::vector<std::int16_t> table_;
  std::array<int, 3> gains_{};  // White balance, in 1/1024.
  std::array<DifferenceMatrix, 4> matrices_{};
  SignalLine first_, second_;
  PrimaryLine toned_;
  mutable SignalLine quarters_kept_;  // Only room for `suppress` to work in.
};

}  // namespace camsim::imaging
