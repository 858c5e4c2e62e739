// The containers in which all stages keep their pixels.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace camsim::imaging {

/// One value for each pixel of a rectangle, row after row with no gaps.
template <typename Value>
struct Plane {
  int width = 0;
  int height = 0;
  std::vector<Value> values;

  Plane() = default;
  Plane(int columns, int rows, Value fill = {})
      : width(columns), height(rows), values(static_cast<std::size_t>(columns) * rows, fill) {}

  /// The first value of a row. Row 0 is the top one.
  Value* operator[](int row) { return values.data() + static_cast<std::size_t>(row) * width; }
  const Value* operator[](int row) const {
    return values.data() + static_cast<std::size_t>(row) * width;
  }
  bool operator==(const Plane&) const = default;
};

/// One line of a picture stage, with room on both sides for a filter to read past its ends.
template <typename Value>
class Line {
 public:
  static constexpr int margin = 32;

  /// All values begin as zero, those in the margins too.
  explicit Line(int width) : width_(width), values_(width + 2 * margin) {}

  /// The first pixel. Indices from -`margin` to `width()` + `margin` - 1 are valid.
  Value* data() { return values_.data() + margin; }
  const Value* data() const { return values_.data() + margin; }
  /// The number of pixels, without the margins.
  int width() const { return width_; }

  /// Fills the margins by repeating the outermost `period` values, which keeps a mosaic in step.
  void extend(int period = 1) {
    Value* line = data();
    for (int n = 1; n <= margin; ++n) {
      line[-n] = line[period - n];
      line[width_ - 1 + n] = line[width_ - 1 + n - period];
    }
  }

 private:
  int width_;
  std::vector<Value> values_;
};

/// Red, green and blue.
using Rgb = std::array<double, 3>;

}  // namespace camsim::imaging
