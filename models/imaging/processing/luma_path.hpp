// The luminance path: low-pass, aperture correction, gamma, negative, set-up, white clip, delay.
#pragma once

#include "models/imaging/processing/tone_curve.hpp"
#include "models/imaging/sensor/front_end.hpp"

namespace camsim::imaging {

/// The arithmetic has 16 bits: fine + coarse, and vertical, are at most 16, and gain is under 128.
struct Aperture {
  int fine = 0;      ///< Gains in 1/8: of detail two pixels wide,
  int coarse = 0;    ///< four pixels wide,
  int vertical = 0;  ///< and (in 1/32) two lines high.
  int vertical_slice = 0;
  int gain = 0;  ///< Of their sum, in 1/32.
  int slice = 0;
  int enhancement = 0;  ///< Halves of what the slice removed that are put back.
};

/// Levels are those of an AnalogueFrame.
struct LumaLevels {
  ToneCurve curve;
  bool negative = false;
  int black = 0;
  int range = 1024;  ///< From black to the curve's 1.
  int white_clip = 1228;

  bool operator==(const LumaLevels&) const = default;
};

struct LumaSettings {
  bool low_pass = true;
  Aperture aperture;
  LumaLevels levels;
  int delay = 0;  ///< In pixels, up to 16 either way.
};

/// After `configure`, each line goes through `filter` and then `finish`.
class LumaPath {
 public:
  /// For lines of `width` pixels.
  explicit LumaPath(int width) : sharpened_(width) {}

  /// Takes the settings for the lines that follow.
  void configure(const LumaSettings& settings);

  /// Adds to each pixel the next, which removes the mosaic's carrier; without `low_pass` it doubles
  /// each. It reads one pixel past the end of `in`.
  void filter(const SignalLine& in, SignalLine& out) const;

  /// Sharpens `line`, the middle one of three filtered lines, and writes it to `out`, delayed and
  /// at the levels of an AnalogueFrame.
  void finish(const SignalLine& above, const SignalLine& line, const SignalLine& below,
              std::int16_t* out);

 private:
  LumaSettings settings_;
  std::vector<std::int16_t> table_;
  SignalLine sharpened_;
};

}  // namespace camsim::imaging
