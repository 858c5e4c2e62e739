// Each pixel of a line is the mean of another line over a box, which two look-ups in running sums
// give whatever its size. A box of one pixel interpolates linearly, so zoom and blur are one
// operation.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace camsim::imaging {

/// A box for each pixel along one axis. Their ends are in 1/256 of the scene's pixels.
struct Boxes {
  static constexpr int bits = 8;
  static constexpr int pixel = 1 << bits;
  /// Up to this length, the mean of equal values is that value in spite of rounding.
  static constexpr int longest_exact = 1 << 15;
  /// The most pixels that a slight blur's box touches.
  static constexpr int slight_reach = 8;

  Boxes() = default;
  /// The boxes for a line of `pixels`, which is magnified about its centre (by at least 1), and in
  /// which a point spreads over `blur_pixels`.
  Boxes(int pixels, double magnification, double blur_pixels);

  /// The first of the scene's pixels that box `n` touches.
  int first_pixel(int n) const { return from[n] / pixel; }
  /// The last of the scene's pixels that box `n` touches.
  int last_pixel(int n) const { return (to[n] - 1) / pixel; }
  /// How much of the scene's pixel `x` lies in box `n`, in 1/256. The box must touch the pixel.
  int weight(int n, int x) const {
    return std::min(to[n], (x + 1) * pixel) - std::max(from[n], x * pixel);
  }

  std::vector<int> from, to;
  std::vector<std::uint32_t> reciprocals;  ///< 2^32 over the length.
  /// The boxes are short, and away from the ends each is the last one moved by a pixel. Autofocus
  /// keeps a wide lens so on a moving scene, and then weighing pixels is quicker than running sums.
  bool slight = false;
};

/// sums += weight * line, modulo 2^32. So a weight that has wrapped below zero takes the line out.
void add_weighted(const std::uint16_t* line, std::uint32_t weight, int count, std::uint32_t* sums);

/// Entries past `running[count]` that `mean_over_boxes` may read, but gives no weight.
inline constexpr int spare_running_sums = 8;

/// Sets `running[n]`, for n from 0 to `count`, to the total of the first n means. A mean is sum *
/// reciprocal / 2^32, rounded.
void accumulate_means(const std::uint32_t* sums, std::uint32_t reciprocal, int count,
                      std::uint32_t* running);

/// Writes, for each box, the mean over it of the line whose running sums `accumulate_means` made.
void mean_over_boxes(const std::uint32_t* running, const Boxes& boxes, std::uint16_t* out);

/// A whole vector, and the boxes that the ends of a line may cut short.
inline constexpr int fewest_slight_boxes = 32 + Boxes::slight_reach;

/// The lines that a slight box touches, from its first pixel on.
using BoxLines = std::array<const std::uint16_t*, Boxes::slight_reach>;
/// Blurs down the picture: writes the mean of `lines`, with the weights of box `n`. The boxes must
/// be `slight`, and `count` at least 32.
void mean_of_lines(const BoxLines& lines, const Boxes& boxes, int n, int count, std::uint16_t* out);
/// Blurs along a line: writes the mean of `line` over each box. The boxes must be `slight`.
void blur_slightly(const std::uint16_t* line, const Boxes& boxes, std::uint16_t* out);
/// The same for the boxes from `first` up to `end`, which are at least `fewest_slight_boxes`.
void blur_slightly(const std::uint16_t* line, const Boxes& boxes, int first, int end,
                   std::uint16_t* out);

}  // namespace camsim::imaging
