#include "models/imaging/sensor/scan.hpp"

namespace camsim::imaging {

PictureLayout::PictureLayout(const DriveTiming& timing, const CcdGeometry& chip)
    : width(chip.width),
      height(chip.height),
      lines(timing.television->lines),
      first_lines{timing.odd_readout_line, timing.even_readout_line},
      first_clock(timing.pause_start + timing.pause_width + chip.dummy_bits + chip.black_left) {
  // After the readout line come the dummy line and the optical black.
  for (int& line : first_lines) line += 2 + chip.black_top / 2;
}

std::optional<int> PictureLayout::row_of(int line) const {
  for (const int field : {0, 1}) {
    const int since_first = line - first_lines[field];
    const int row = 2 * (since_first < 0 ? since_first + lines : since_first) + field;
    if (line > 0 && row < height) return row;
  }
  return std::nullopt;
}

bool Scan::follow(Time at, PinMask fell) {
  const Television& tv = *timing_.television;
  if (is_high(fell, drive::HD)) {
    line_start_ = at;
    if (line_ > 0) line_ = line_ % tv.lines + 1;
  }
  if (is_high(fell, drive::VD)) {
    // VD falls with HD in one field, and half a line after it in the other.
    const Time line = timing_.raster().lines(1);
    const auto half_lines = (at - line_start_ + line / 4) / (line / 2) % 3;
    const bool odd_field = (half_lines == 1) == (tv.odd_field_start % 2 != 0);
    const int start = tv.odd_field_start + (odd_field ? 2 : 3) * tv.lines;
    line_ = (start / 2 - (half_lines == 2 ? 1 : 0)) % tv.lines + 1;
  }
  return is_high(fell, drive::HD);
}

}  // namespace camsim::imaging
