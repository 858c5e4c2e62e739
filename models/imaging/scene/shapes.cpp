#include "models/imaging/scene/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace camsim::imaging::drawing {
namespace {

double length_of(double x, double y) { return std::sqrt(x * x + y * y); }

Area area_around(const Points& points, double margin) {
  const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
  const auto [top, bottom] = std::ranges::minmax(points, {}, &Point::y);
  return {left.x - margin, top.y - margin, right.x + margin, bottom.y + margin};
}

double distance_to_path(const Points& path, Point p) {
  double least_square = 1e18;
  for (std::size_t n = 1; n < path.size(); ++n) {
    const Point step{path[n].x - path[n - 1].x, path[n].y - path[n - 1].y};
    Point off{p.x - path[n - 1].x, p.y - path[n - 1].y};
    const double along = off.x * step.x + off.y * step.y;
    if (along > 0) {
      const double whole = step.x * step.x + step.y * step.y;
      const double share = along < whole ? along / whole : 1;
      off = {off.x - share * step.x, off.y - share * step.y};
    }
    least_square = std::min(least_square, off.x * off.x + off.y * off.y);
  }
  return std::sqrt(least_square);
}

bool encloses(const Points& ring, Point p) {
  bool inside = false;
  for (std::size_t n = 1; n < ring.size(); ++n) {
    const Point a = ring[n - 1];
    const Point b = ring[n];
    if ((a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x))
      inside = !inside;
  }
  return inside;
}

/// Chaikin's method. A point that is given twice stays a corner.
Points with_corners_cut(Points points, bool closed) {
  for (int round = 0; round < 3; ++round) {
    Points cut;
    if (!closed) cut.push_back(points.front());
    for (std::size_t n = 0; n < points.size() - (closed ? 0 : 1); ++n) {
      const Point a = points[n];
      const Point b = points[(n + 1) % points.size()];
      cut.push_back({(3 * a.x + b.x) / 4, (3 * a.y + b.y) / 4});
      cut.push_back({(a.x + 3 * b.x) / 4, (a.y + 3 * b.y) / 4});
    }
    if (!closed) cut.push_back(points.back());
    points = cut;
  }
  return points;
}

/// On a grid that is 10 high.
struct Glyph {
  double width;
  std::vector<Points> lines;
  std::vector<Points> curves;
};

const Glyph& glyph_of(char letter) {
  static const std::map<char, Glyph> glyphs{
      {' ', {2, {}, {}}},
      {'A', {7, {{{0, 10}, {3.5, 0}, {7, 10}}, {{1.2, 7}, {5.8, 7}}}, {}}},
      {'B',
       {6,
        {{{0, 0}, {0, 10}}},
        {{{0, 0}, {5.4, 0}, {5.4, 4.7}, {0, 4.7}}, {{0, 4.7}, {6.2, 4.7}, {6.2, 10}, {0, 10}}}}},
      {'C', {6.4, {}, {{{6.4, 1.4}, {4.8, -0.2}, {0, 0}, {0, 10}, {4.8, 10.2}, {6.4, 8.6}}}}},
      {'I', {0, {{{0, 0}, {0, 10}}}, {}}},
      {'M', {8, {{{0, 10}, {0, 0}, {4, 7}, {8, 0}, {8, 10}}}, {}}},
      {'S',
       {6,
        {},
        {{{5.6, 1}, {4, -0.2}, {0, 0}, {0, 4.2}, {6, 5.6}, {6, 10}, {1.8, 10.2}, {0, 8.8}}}}},
      {'Y', {7, {{{0, 0}, {3.5, 5.5}, {7, 0}}, {{3.5, 5.5}, {3.5, 10}}}, {}}},
  };
  return glyphs.at(letter);
}

}  // namespace

Shape disc(Point centre, double radius) { return line({centre, centre}, 2 * radius); }

Shape oval(Point centre, double half_width, double half_height) {
  return {{centre.x - half_width, centre.y - half_height, centre.x + half_width,
           centre.y + half_height},
          [=](Point p) {
            return (length_of((p.x - centre.x) / half_width, (p.y - centre.y) / half_height) - 1) *
                   std::min(half_width, half_height);
          }};
}

Shape box(const Area& area, double corner_radius) {
  return {area,
          [=](Point p) {
            const double x = std::max(area.left - p.x, p.x - area.right) + corner_radius;
            const double y = std::max(area.top - p.y, p.y - area.bottom) + corner_radius;
            return (x > 0 && y > 0 ? length_of(x, y) : std::max(x, y)) - corner_radius;
          },
          std::min(area.right - area.left, area.bottom - area.top)};
}

Shape polygon(const Points& corners) {
  Points ring = corners;
  ring.push_back(corners.front());
  return {area_around(ring, 0),
          [ring](Point p) { return distance_to_path(ring, p) * (encloses(ring, p) ? -1 : 1); }};
}

Shape line(const Points& points, double thickness) {
  return {area_around(points, thickness / 2),
          [=](Point p) { return distance_to_path(points, p) - thickness / 2; }, thickness};
}

Shape blob(const Points& corners) { return polygon(with_corners_cut(corners, true)); }

Shape curve(const Points& points, double thickness) {
  return line(with_corners_cut(points, false), thickness);
}

Shape joined(const std::vector<Shape>& parts) {
  Points corners;
  for (const Shape& part : parts) {
    corners.push_back({part.bounds.left, part.bounds.top});
    corners.push_back({part.bounds.right, part.bounds.bottom});
  }
  return {area_around(corners, 0), [parts](Point p) {
            double least = parts.front().distance(p);
            for (const Shape& part : parts) least = std::min(least, part.distance(p));
            return least;
          }};
}

Shape overlap(const Shape& first, const Shape& second) {
  const Area& a = first.bounds;
  const Area& b = second.bounds;
  return {{std::max(a.left, b.left), std::max(a.top, b.top), std::min(a.right, b.right),
           std::min(a.bottom, b.bottom)},
          [=](Point p) { return std::max(first.distance(p), second.distance(p)); },
          std::min(first.thickness, second.thickness)};
}

std::vector<Shape> lettering(std::string_view text, const Area& area, double thickness) {
  constexpr double gap = 3.6;
  double width = -gap;
  for (const char letter : text) width += glyph_of(letter).width + gap;

  std::vector<Shape> strokes;
  double pen = 0;
  const auto placed = [&](Points points) {
    for (Point& p : points) {
      p = {area.left + (pen + p.x) / width * (area.right - area.left),
           area.top + p.y / 10 * (area.bottom - area.top)};
    }
    return points;
  };
  for (const char letter : text) {
    const Glyph& glyph = glyph_of(letter);
    for (const Points& points : glyph.lines) strokes.push_back(line(placed(points), thickness));
    for (const Points& points : glyph.curves) strokes.push_back(curve(placed(points), thickness));
    pen += glyph.width + gap;
  }
  return strokes;
}

}  // namespace camsim::imaging::drawing
