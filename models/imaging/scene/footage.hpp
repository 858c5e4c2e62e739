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

  /// Goes to the picture for this time. The number changes whenever the picture does.
  virtual std::int64_t show(Time when) = 0;
  virtual Shape shape() const = 0;
  /// Red, green and blue of that picture, as `linear_light` has them.
  virtual void read_row(int y, const std::array<std::int16_t*, 3>& out) const = 0;
};

/// For each 16-bit sRGB value: its share of white in 16 bits, less 2^15.
const std::vector<std::int16_t>& linear_light();

SceneMaker scene_of_footage(std::shared_ptr<Footage> footage);

}  // namespace camsim::imaging
