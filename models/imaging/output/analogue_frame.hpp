// An interlaced frame at the levels that it has on a video cable, before sync is added.
#pragma once

#include <optional>

#include "models/imaging/output/picture.hpp"
#include "models/imaging/sensor/scan.hpp"

namespace camsim::imaging {

/// 100 IRE above blanking.
inline constexpr int video_white = 1024;

/// The level of black above blanking: 7.5 IRE in 525-line television, and otherwise none.
constexpr int video_black(const Television& standard) { return standard.lines == 525 ? 77 : 0; }

/// The ratio of a pixel's width to its height on a television screen, in lowest terms.
std::array<int, 2> pixel_aspect_of(const Raster& raster);

struct AnalogueFrame {
  /// A frame of the size of `chip`, at blanking level. `sync` must outlive it.
  AnalogueFrame(const FrameSchedule& sync, const CcdGeometry& chip, bool in_colour);

  const FrameSchedule& schedule;
  PictureLayout layout;
  bool colour;
  Time start = never;           ///< Of line 1; `never` for a frame that will not be published.
  double subcarrier_phase = 0;  ///< Radians by which burst and chroma are advanced.
  /// The pixel clock, while a PLL pulls it away from the crystal that makes the subcarrier.
  std::optional<Frequency> pulled_clock;

  /// Y, and B-Y and R-Y at half the width.
  Plane<std::int16_t> y, blue, red;

  /// Replaces the last row by the one above it, because the CCD mixes the last with optical black.
  void repeat_last_row();

  /// Fills the planes and the format of `picture` with BT.601's codes, as a monitor that expects
  /// the standard's levels would show the frame.
  void to_picture(Picture& picture) const;
};

}  // namespace camsim::imaging
