// Follows HD and VD, as a monitor does, and says which row of the picture a line is.
#pragma once

#include <array>
#include <optional>

#include "models/common/frame_schedule.hpp"
#include "models/imaging/sensor/ccd_type.hpp"

namespace camsim::imaging {

/// Where a timing generator puts a CCD's effective pixels.
struct PictureLayout {
  /// The layout that `timing` gives `chip`.
  PictureLayout(const DriveTiming& timing, const CcdGeometry& chip);

  /// The picture's row on a line of the frame (from 1), if it has one. Rows count from 0 and
  /// interlace, with the odd field on top.
  std::optional<int> row_of(int line) const;

  int width;
  int height;
  int lines;                       ///< In a whole frame.
  std::array<int, 2> first_lines;  ///< The lines of rows 0 and 1.
  int first_clock;                 ///< Of a line's first effective pixel.
};

/// Counts the lines of a frame from the falls of HD and VD.
class Scan {
 public:
  static constexpr PinMask pins = mask_of(drive::HD, drive::VD);

  /// `line` is the one in progress, or 0 if that is not known. `timing` must outlive the scan.
  Scan(const DriveTiming& timing, int line, Time line_start)
      : timing_(timing), line_(line), line_start_(line_start) {}

  /// Takes the line in progress for line 1. A waveform that starts inside VD does not show which
  /// field that is, and power-on is the best guess.
  void take_for_line_one() { line_ = 1; }

  /// Follows the pins that `fell` at this time. Returns whether a new line has begun.
  bool follow(Time at, PinMask fell);

  /// The timing that the scan was made with.
  const DriveTiming& timing() const { return timing_; }
  /// The line in progress, from 1; or 0 while that is not known.
  int line() const { return line_; }
  /// When the line in progress began.
  Time line_start() const { return line_start_; }

 private:
  const DriveTiming& timing_;
  int line_;
  Time line_start_;
};

}  // namespace camsim::imaging
