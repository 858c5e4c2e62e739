// A clear sheet of pixels, on which shapes are painted with smooth edges.
#pragma once

#include "models/imaging/scene/scene.hpp"
#include "models/imaging/scene/shapes.hpp"

namespace camsim::imaging::drawing {

/// The linear reflectances, from 0 to 1, of a colour written as on a web page: 0xRRGGBB.
Rgb srgb(int code);

struct Ink {
  Rgb colour;
  double opacity = 1;
  /// How wide the edge is, if it is wider than a pixel.
  double softness = 0;
};

/// Where a layer's pixels lie among the shapes.
struct Grid {
  Point corner;
  Point pitch;
  int columns;
  int rows;
};

class Layer {
 public:
  /// The value of `clearness` where nothing is painted.
  static constexpr int clear = 1 << 15;

  /// A layer on which nothing is painted yet.
  explicit Layer(const Grid& grid);

  /// Keeps all later paint off the rows from `top` up to `bottom`.
  void mask_rows(int top, int bottom) { masked_ = {top, bottom}; }

  /// Paints `shape` over what the layer already has.
  void paint(const Shape& shape, const Ink& ink);
  /// Paints `shape` in an opaque colour, 0xRRGGBB.
  void paint(const Shape& shape, int srgb_code) { paint(shape, {srgb(srgb_code)}); }
  /// Paints `shape` opaque, in a colour that runs from one 0xRRGGBB at its top to another at its
  /// bottom.
  void grade(const Shape& shape, int top_code, int bottom_code);

  /// What the layer adds, and how much it lets through of what lies behind it.
  Reflectance colour;
  Plane<std::uint16_t> clearness;

 private:
  void fill(const Shape& shape, const Ink& ink, const Rgb& at_bottom);
  void cover(int y, int from, int to, const Rgb& paint, double share);

  Grid grid_;
  std::array<int, 2> masked_{};
};

}  // namespace camsim::imaging::drawing
