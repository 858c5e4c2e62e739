// What is in front of the lens, as linear red, green and blue reflectance.
#pragma once

#include <algorithm>
#include <array>
#include <climits>
#include <functional>
#include <memory>
#include <string>

#include "models/common/time.hpp"
#include "models/imaging/plane.hpp"

namespace camsim::imaging {

/// A perfect white. What shines by itself may be up to 16 times brighter.
inline constexpr int white_reflectance = 4096;

/// Red, green and blue, of a whole picture and of one row.
using Reflectance = std::array<Plane<std::uint16_t>, 3>;
using SceneRow = std::array<const std::uint16_t*, 3>;

/// The pixels onto which a scene falls.
struct Canvas {
  int width;
  int height;
  double aspect;  ///< Of the whole, since pixels need not be square.

  /// Whether a scene would take more memory than the sensor if it kept all these pixels.
  bool is_large() const { return std::int64_t{width} * height > 4'000'000; }
  bool operator==(const Canvas&) const = default;
};

class Scene {
 public:
  /// A rectangle of pixels, whose `right` and `bottom` lie just outside. It may reach past the
  /// canvas.
  struct Region {
    int left = 0, top = 0, right = 0, bottom = 0;

    bool empty() const { return left >= right || top >= bottom; }
    /// The same rows, and the columns of the blocks of 32 that it touches in a row of `width`.
    /// Kernels are quickest on those.
    Region in_blocks(int width) const;
    bool operator==(const Region&) const = default;
  };
  static constexpr Region everywhere() { return {0, 0, INT_MAX / 2, INT_MAX / 2}; }

  virtual ~Scene() = default;
  /// Row `y` as it is at one moment; nothing is blurred by motion. The pixels belong to the scene,
  /// and the next call may overwrite them.
  virtual SceneRow row(int y, Time when) = 0;
  /// The first of a run of equal rows that reaches down to `y`, so that work on one can serve for
  /// all. A scene that knows of no runs returns `y`.
  virtual int run_start(int y, Time /*when*/) { return y; }
  /// A number for the picture at that time: two moments with the same number show the same picture.
  virtual std::int64_t revision(Time when) = 0;
  /// Where the pictures of two revisions may differ, so that only that part is new work.
  virtual Region difference(std::int64_t earlier, std::int64_t later) {
    return earlier == later ? Region{} : everywhere();
  }
  /// Whether `row` leaves the pixels of other rows alone, as long as the time is the same.
  virtual bool keeps_rows() const { return false; }
};

inline Scene::Region Scene::Region::in_blocks(int width) const {
  constexpr int block = 32;
  if (empty() || left >= width || right <= 0) return {};
  const int end = std::min((right + block - 1) / block * block, width);
  return {std::max(std::min(left, end - block), 0) / block * block, top, end, bottom};
}

/// The pixels of `row` from column `x` on.
inline SceneRow from_column(const SceneRow& row, int x) {
  return {row[0] + x, row[1] + x, row[2] + x};
}

/// Makes a scene for the pixels of one sensor.
using SceneMaker = std::function<std::unique_ptr<Scene>(const Canvas&)>;

/// A photograph, in 16-bit sRGB, with the three channels of each pixel together.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint16_t> samples;
  double pixel_aspect = 1;
};

/// Fills the canvas with the middle of the image, without distorting it.
Reflectance fit_to_canvas(const Image& image, const Canvas& canvas);

/// A scene of images, fitted as by `fit_to_canvas`. `frame_at` returns the image to show at a time;
/// the same pointer means the same image.
SceneMaker scene_of_images(std::function<std::shared_ptr<const Image>(Time)> frame_at);

/// The names of the scenes that need no file.
const std::vector<std::string>& built_in_scene_names();
/// The scene at a valid `index` of `built_in_scene_names`.
SceneMaker built_in_scene(std::size_t index);

/// The linear light of an sRGB value. Both run from 0 to 1.
double srgb_to_linear(double value);

}  // namespace camsim::imaging
