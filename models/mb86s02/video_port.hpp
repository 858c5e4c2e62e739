// What PCLK, HD, VD, AVH, AVF and D0-D7 do in each line of a frame. A pixel takes two PCLK cycles.
#pragma once

#include <optional>

#include "models/common/edge_table.hpp"
#include "models/imaging/output/picture.hpp"
#include "models/mb86s02/geometry.hpp"

namespace camsim::mb86s02 {

enum Pin { PCLK, HD, VD, AVH, AVF, D0, D7 = D0 + 7, XMM };

inline constexpr PinMask data_pins = mask_of_range(D0, D7);

class VideoPort {
 public:
  /// `has_picture` is false in the frames that power save leaves out.
  VideoPort(const Registers& registers, bool has_picture, bool sync_follows_avh = true);

  int pixels() const { return pixels_; }
  int lines() const { return lines_; }
  int first_line() const { return window_.top; }

  /// HD, VD, AVH, and AVF with XMM, active high, by pixel.
  EdgeTable control(int line) const;

  /// Two bytes for each pixel of the line, before any inversion.
  void fill(int line, const imaging::Picture& picture, Byte* bytes) const;

 private:
  std::optional<int> picture_row(int line) const;
  void place_vd(const Registers& registers, const Pulse& reference);

  int pixels_;
  int lines_;
  Window window_;  // In the time of the outputs, not of the scan.
  bool has_picture_, qcif_, headers_, y_first_, straight_;
  int data_pixels_;
  Pulse hd_{};
  Pulse vd_{};  // In pixels from the start of the frame.
  Pulse avh_{};
  int first_avh_line_, last_avh_line_;
};

/// The pins that POL inverts.
PinMask inverted_pins(const Registers& registers);

}  // namespace camsim::mb86s02
