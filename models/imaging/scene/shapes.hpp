// Flat shapes, as signed distances. They need only arithmetic and square roots, which every
// processor rounds alike.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

namespace camsim::imaging::drawing {

/// `y` runs down.
struct Point {
  double x;
  double y;
};

using Points = std::vector<Point>;

struct Area {
  double left;
  double top;
  double right;
  double bottom;
};

struct Shape {
  Area bounds;
  /// To the outline, and negative inside. It may fall short, but never overstates.
  std::function<double(Point)> distance;
  /// Of a line, which covers only a part of a pixel that is wider.
  double thickness = 1e9;
};

Shape disc(Point centre, double radius);
Shape oval(Point centre, double half_width, double half_height);
Shape box(const Area& area, double corner_radius = 0);
Shape polygon(const Points& corners);
/// With round ends.
Shape line(const Points& points, double thickness);
/// A polygon and a line whose corners are cut until they are smooth.
Shape blob(const Points& corners);
Shape curve(const Points& points, double thickness);

Shape joined(const std::vector<Shape>& parts);
Shape overlap(const Shape& first, const Shape& second);

/// The strokes of `text`, in capitals that fill `area`. Only the letters of CAMSIM BAY exist.
std::vector<Shape> lettering(std::string_view text, const Area& area, double thickness);

}  // namespace camsim::imaging::drawing
