#include "models/imaging/scene/layer.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::imaging::drawing {

Rgb srgb(int code) {
  Rgb colour;
  for (int c = 0; c < 3; ++c) {
    // Rounded, because libraries differ in the last bit of a power.
    const double linear = srgb_to_linear((code >> (16 - 8 * c) & 0xFF) / 255.0);
    colour[c] = std::round(linear * white_reflectance) / white_reflectance;
  }
  return colour;
}

Layer::Layer(const Grid& grid) : clearness(grid.columns, grid.rows, clear), grid_(grid) {
  for (auto& plane : colour) plane = {grid.columns, grid.rows};
}

void Layer::paint(const Shape& shape, const Ink& ink) { fill(shape, ink, ink.colour); }

void Layer::grade(const Shape& shape, int top_code, int bottom_code) {
  fill(shape, {srgb(top_code)}, srgb(bottom_code));
}

void Layer::fill(const Shape& shape, const Ink& ink, const Rgb& at_bottom) {
  const auto& [corner, pitch, columns, rows] = grid_;
  const Area& bounds = shape.bounds;
  const double edge = std::max((pitch.x + pitch.y) / 2, ink.softness);
  const auto index = [](double place, int count) {
    return static_cast<int>(std::clamp<double>(place + 0.5, 0, count));
  };
  const auto ramp = [&](double distance) {
    const double share = std::clamp(0.5 - distance / edge, 0.0, 1.0);
    return ink.softness > 0 ? share * share * (3 - 2 * share) : share;
  };
  const int left = index((bounds.left - edge / 2 - corner.x) / pitch.x, columns);
  const int right = index((bounds.right + edge / 2 - corner.x) / pitch.x, columns);
  const int bottom = index((bounds.bottom + edge / 2 - corner.y) / pitch.y, rows);

  for (int y = index((bounds.top - edge / 2 - corner.y) / pitch.y, rows); y < bottom; ++y) {
    if (y >= masked_[0] && y < masked_[1]) continue;
    const double down = corner.y + (y + 0.5) * pitch.y;
    const double depth = std::clamp((down - bounds.top) / (bounds.bottom - bounds.top), 0.0, 1.0);
    Rgb paint;
    for (int c = 0; c < 3; ++c) {
      // A grade looks even when its roots are.
      const double root = std::sqrt(ink.colour[c]) * (1 - depth) + std::sqrt(at_bottom[c]) * depth;
      paint[c] = root * root;
    }
    for (int x = left; x < right;) {
      const double distance = shape.distance({corner.x + (x + 0.5) * pitch.x, down});
      // All pixels that are nearer than the outline are alike.
      const int alike = 1 + static_cast<int>(std::clamp<double>(
                                (std::abs(distance) - edge / 2) / pitch.x, 0, right - x - 1));
      const double share = ramp(distance) - ramp(distance + shape.thickness);
      if (share > 0) cover(y, x, x + alike, paint, share * ink.opacity);
      x += alike;
    }
  }
}

void Layer::cover(int y, int from, int to, const Rgb& paint, double share) {
  const auto kept = static_cast<std::uint32_t>((1 - share) * clear);
  const auto blend = [=](std::uint16_t* values, double level) {
    const std::uint32_t added = static_cast<std::uint32_t>(level * (clear - kept)) + clear / 2;
    if (kept == 0) return void(std::fill(values + from, values + to, added / clear));
    for (int x = from; x < to; ++x)
      values[x] = static_cast<std::uint16_t>((values[x] * kept + added) / clear);
  };
  for (int c = 0; c < 3; ++c) blend(colour[c][y], paint[c] * white_reflectance);
  blend(clearness[y], 0);
}

}  // namespace camsim::imaging::drawing
