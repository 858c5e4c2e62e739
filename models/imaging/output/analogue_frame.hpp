// An interlaced frame at the levels that it has on a video cable, before sync is added.
#pragma once

#include "models/imaging/output/picture.hpp"
#include "models/imaging/sensor/scan.hpp"

namespace camsim::imaging {

/// 100 IRE above blanking.
inline constexpr int video_white = 1024;

/// Where the standard has black: 7.5 IRE in 525-line television.
constexpr int video_black(const Television& standard) { return standard.lines == 525 ? 77 : 0; }

/// Width to height, on a television screen.
std::array<int, 2> pixel_aspect_of(const Raster& raster);

struct AnalogueFrame {
  AnalogueFrame(const FrameSchedule& sync, const CcdGeometry& chip, bool in_colour);

  const FrameSchedule& schedule;
  PictureLayout layout;
  bool colour;
  Time start = never;
  double subcarrier_phase = 0;  ///< Radians by which burst and chroma are advanced.

  /// Y, and B-Y and R-Y at half the width.
  Plane<std::int16_t> y, blue, red;

  /// The last row mixes with optical black, so a monitor's picture repeats the one above it.
  void repeat_last_row();

  /// As a monitor that expects the standard's levels would show it.
  void to_picture(Picture& picture) const;
};

}  // namespace camsim::imaging
