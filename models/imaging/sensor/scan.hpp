// Follows HD and VD, as a monitor does, and says which row of the picture a line is.
#pragma once

#include <array>
#include <optional>

#include "models/common/frame_schedule.hpp"
#include "models/imaging/sensor/ccd_type.hpp"

namespace camsim::imaging {

/// Where a timing generator puts a CCD's effective pixels.
struct PictureLayout {
  PictureLayout(const DriveTiming& timing, const CcdGeometry& chip);

  /// Rows interlace, with the odd field on top.
  std::optional<int> row_of(int line) const;

  int width;
  int height;
  int lines;
  std::array<int, 2> first_lines;
  int first_clock;
};

class Scan {
 public:
  static constexpr PinMask pins = mask_of(drive::HD, drive::VD);

  /// `line` is the one in progress, or 0 if that is not known.
  Scan(const DriveTiming& timing, int line, Time line_start)
      : timing_(timing), line_(line), line_start_(line_start) {}

  /// A file that starts inside VD does not show which field that is; power-on is the best guess.
  void take_for_line_one() { line_ = 1; }

  /// Returns whether a new line has begun.
  bool follow(Time at, PinMask fell);

  const DriveTiming& timing() const { return timing_; }
  int line() const { return line_; }
  Time line_start() const { return line_start_; }

 private:
  const DriveTiming& timing_;
  int line_;
  Time line_start_;
};

}  // namespace camsim::imaging
