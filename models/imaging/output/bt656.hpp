// The fixed bytes of an ITU-R BT.656 stream.
#pragma once

#include <array>

#include "models/common/bytes.hpp"

namespace camsim::imaging {

/// The four bytes that start (SAV) or end (EAV) a line of ITU-R BT.656 video.
constexpr std::array<Byte, 4> timing_code(bool second_field, bool vertical_blanking, bool end) {
  const int f = second_field ? 1 : 0;
  const int v = vertical_blanking ? 1 : 0;
  const int h = end ? 1 : 0;
  return {0xFF, 0, 0,
          static_cast<Byte>(0x80 | f << 6 | v << 5 | h << 4 | (v ^ h) << 3 | (f ^ h) << 2 |
                            (f ^ v) << 1 | (f ^ v ^ h))};
}

/// The codes that fill the blanking intervals.
inline constexpr Byte blank_luma = 0x10;
inline constexpr Byte blank_chroma = 0x80;

}  // namespace camsim::imaging
