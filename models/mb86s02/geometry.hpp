// The pixel array, and the part of it that the registers send out.
#pragma once

#include <string>

#include "models/mb86s02/registers.hpp"

namespace camsim::mb86s02 {

inline constexpr int array_width = 373;
inline constexpr int array_height = 301;
inline constexpr int active_width = 357;
inline constexpr int active_height = 293;

// Assumed: where the active pixels start, which leaves the default window two to spare all round.
inline constexpr int first_active_column = 12;
inline constexpr int first_active_row = 6;
inline constexpr int frame_lines = 300;  ///< But see `lines_in_frame`.
/// Lines, and pixels, from the reading of a pixel to its output.
inline constexpr int pipeline_delay = 2;

// Mirror and flip turn the scan about the middle of the default window.
constexpr int mirrored_column(int column) { return 379 - column; }
constexpr int flipped_row(int row) { return 303 - row; }

struct Window {
  int left, top, width, height;

  bool has_row(int row) const { return row >= top && row < top + height; }
};

/// `frame_lines`, and up to three more if the window is on the array and needs them.
int lines_in_frame(const Registers& registers);

/// The row that line 0 reads. It is 0, unless the output would then run into the next frame.
int first_scanned_row(const Registers& registers);

/// Returns the output window in columns and lines of the scan, cut to what fits on the array and in
/// the frame.
Window output_window(const Registers& registers);
Window agc_window(const Registers& registers);
Window awb_window(const Registers& registers);

/// What is wrong with the first of the three windows that does not fit, or nothing.
std::string window_fault(const Registers& registers);

inline int line_pixels(const Registers& registers) { return 500 + 2 * registers.get("HTC"); }

}  // namespace camsim::mb86s02
