// A picture as the bytes of a frame buffer of fixed size.
#pragma once

#include "models/imaging/output/picture.hpp"

namespace camsim::media {

/// The picture at another size: centred in a black border, and shrunk if it is too large.
imaging::Picture fitted(const imaging::Picture& picture, int width, int height);

struct RawLayout {
  enum class Order { yuyv, uyvy, planar_420, grey };

  Order order;
  int width;   ///< Even.
  int height;  ///< Even for 4:2:0.
  /// Lines are resampled to square pixels, and what then lies outside is cut off.
  bool square = false;

  int line_bytes() const { return order <= Order::uyvy ? 2 * width : width; }
  int bytes() const { return line_bytes() * height * (order == Order::planar_420 ? 3 : 2) / 2; }
};

/// Writes `layout.bytes()` bytes to `out`. A picture of another size is `fitted` first.
void pack(const imaging::Picture& picture, const RawLayout& layout, Byte* out);

}  // namespace camsim::media
