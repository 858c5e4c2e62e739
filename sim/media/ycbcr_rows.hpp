// A row of BT.601 video, as linear light.
#pragma once

#include <array>
#include <cstdint>

namespace camsim::media {

struct YcbcrRow {
  const std::uint8_t* y;
  const std::uint8_t* cb;  ///< Both are null for monochrome.
  const std::uint8_t* cr;
  int width;
  int chroma_shift;  ///< 1 where two pixels share their chroma.
  int bits;          ///< Above 8, a sample is two bytes, the low one first.
  bool full_range;
};

/// Writes the row to `out` as red, green and blue, on the scale of imaging::linear_light.
void to_linear_light(const YcbcrRow& row, const std::array<std::int16_t*, 3>& out);

}  // namespace camsim::media
