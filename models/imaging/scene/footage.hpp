// Pictures that follow each other in time, from which a scene takes only the rows that are looked
// at.
#pragma once

#include "models/imaging/scene/scene.hpp"

namespace camsim::imaging {

class Footage {
 public:
  struct Shape {
    int width;
    int height;
    double pixel_aspect;

    bool operator==(const Shape&) const = default;
  };

  virtual ~Footage() = default;

  /// Goes to the picture for this time. Returns a number that changes whenever the picture does.
  virtual std::int64_t show(Time when) = 0;
  /// The size of the picture that `show` last went to.
  virtual Shape shape() const = 0;
  /// Writes row `y` of the picture that `show` last went to: red, green and blue, each on the scale
  /// of `linear_light`.
  virtual void read_row(int y, const std::array<std::int16_t*, 3>& out) const = 0;
  /// `read_row` for a reader that needs only the columns from `first` up to `end`. They get the
  /// same places in `out`, and others may be written too.
  virtual void read_columns(int y, int /*first*/, int /*end*/,
                            const std::array<std::int16_t*, 3>& out) const {
    read_row(y, out);
  }
};

/// A table that gives each 16-bit sRGB value its linear share of white in 16 bits, less 2^15.
const std::vector<std::int16_t>& linear_light();

/// A scene that shows the middle of `footage`, scaled to fill the canvas.
SceneMaker scene_of_footage(std::shared_ptr<Footage> footage);

}  // namespace camsim::imaging
