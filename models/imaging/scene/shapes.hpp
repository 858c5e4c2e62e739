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
  /// The distance from a point to the outline, negative inside. It may be too short, but never too
  /// long.
  std::function<double(Point)> distance;
  /// The width of a thin shape, which covers only a part of a pixel that is wider.
  double thickness = 1e9;
};

/// A filled circle.
Shape disc(Point centre, double radius);
/// A filled ellipse with upright axes.
Shape oval(Point centre, double half_width, double half_height);
/// A filled rectangle, whose corners may be rounded.
Shape box(const Area& area, double corner_radius = 0);
/// A filled polygon. Its last corner joins its first.
Shape polygon(const Points& corners);
/// Straight strokes from each point to the next, with round ends.
Shape line(const Points& points, double thickness);
/// A `polygon` whose corners are cut until it is smooth. A point given twice stays a corner.
Shape blob(const Points& corners);
/// A `line` whose corners are cut until it is smooth. A point given twice stays a corner.
Shape curve(const Points& points, double thickness);

/// All that lies in any of `parts`, of which there is at least one.
Shape joined(const std::vector<Shape>& parts);
/// All that lies in both shapes.
Shape overlap(const Shape& first, const Shape& second);

/// The strokes of `text`, in capitals that fill `area`. Only the letters of CAMSIM BAY exist.
std::vector<Shape> lettering(std::string_view text, const Area& area, double thickness);

}  // namespace camsim::imaging::drawing
