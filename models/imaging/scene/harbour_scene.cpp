#include "models/imaging/scene/harbour_scene.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/imaging/scene/harbour_drawing.hpp"

namespace camsim::imaging {
namespace {

using drawing::Grid;
using drawing::Layer;

/// The whole stage is in view. A wider canvas shows more at both sides, and a taller one more sky.
Grid grid_of(const Canvas& canvas) {
  const double width = std::max(harbour::stage.x, harbour::stage.y * canvas.aspect);
  const double height = width / canvas.aspect;
  return {{(harbour::stage.x - width) / 2, harbour::stage.y - height},
          {width / canvas.width, height / canvas.height},
          canvas.width,
          canvas.height};
}

Layer painted(const Grid& grid, std::initializer_list<void (*)(Layer&)> painters) {
  Layer layer(grid);
  for (const auto painter : painters) painter(layer);
  return layer;
}

/// The rows that the boat crosses are put together from three layers, as they are asked for.
class HarbourScene : public Scene {
 public:
  explicit HarbourScene(const Grid& grid)
      : picture_(painted(grid, {harbour::paint_distance, harbour::paint_foreground}).colour),
        lane_top_(static_cast<int>((harbour::boat_bounds.top - grid.corner.y) / grid.pitch.y)),
        lane_(lane_of(grid)),
        behind_(painted(lane_, {harbour::paint_distance})),
        boat_(painted(boat_grid(), {harbour::paint_boat})),
        before_(painted(lane_, {harbour::paint_foreground})),
        course_(std::int64_t{grid.columns + boat_.clearness.width} * steps_in_pixel),
        start_(
            static_cast<std::int64_t>((first_mast_x + harbour::boat_bounds.right - grid.corner.x) /
                                      grid.pitch.x * steps_in_pixel)),
        drawn_places_(lane_.rows) {
    for (int y = 0; y < lane_.rows; ++y) draw(y, 0, lane_.columns, 0);
  }

  SceneRow row(int y, Time when) override {
    if (const int in_lane = y - lane_top_; in_lane >= 0 && in_lane < lane_.rows)
      move_boat(in_lane, place_at(when));
    return {picture_[0][y], picture_[1][y], picture_[2][y]};
  }

  std::int64_t revision(Time when) override { return place_at(when); }

 private:
  /// Whole pixels would turn a rolling shutter's lean into a staircase.
  static constexpr int steps_in_pixel = 8;
  static constexpr double first_mast_x = 135;

  Grid lane_of(Grid grid) const {
    grid.corner.y += lane_top_ * grid.pitch.y;
    const auto rows =
        static_cast<int>((harbour::boat_bounds.bottom - grid.corner.y) / grid.pitch.y);
    grid.rows = std::min(rows + 1, grid.rows - lane_top_);
    return grid;
  }

  /// With a clear pixel or more at each end.
  Grid boat_grid() const {
    const drawing::Area& bounds = harbour::boat_bounds;
    Grid grid = lane_;
    grid.corner.x = bounds.left - 2 * grid.pitch.x;
    grid.columns = static_cast<int>((bounds.right - bounds.left) / grid.pitch.x) + 5;
    return grid;
  }

  /// Of the right end of the boat's layer, in steps from the left edge.
  int place_at(Time when) const {
    constexpr Time lap = 4s;
    constexpr Time tick = 1us;  // Picoseconds would overflow.
    return static_cast<int>((start_ + when % lap / tick * course_ / (lap / tick)) % course_);
  }

  void move_boat(int y, int place) {
    const int drawn = std::exchange(drawn_places_[y], place);
    if (drawn == place) return;
    const int length = boat_.clearness.width;
    const int was = drawn / steps_in_pixel;
    const int is = place / steps_in_pixel;
    if (std::abs(is - was) < length)
      return draw(y, std::min(was, is) - length, std::max(was, is), place);
    draw(y, was - length, was, place);
    draw(y, is - length, is, place);
  }

  void draw(int y, int from, int to, int place) {
    constexpr std::uint32_t clear = Layer::clear;
    const int length = boat_.clearness.width;
    const int stern = place / steps_in_pixel - length;
    const std::uint32_t late = place % steps_in_pixel;
    from = std::max(from, 0);
    to = std::min(to, lane_.columns);
    const int boat_from = std::max(from, stern + 1);
    const int boat_to = std::min(to, stern + length);
    const auto shifted = [=](const std::uint16_t* values, int x) {
      return (values[x - stern] * (steps_in_pixel - late) + values[x - stern - 1] * late) /
             steps_in_pixel;
    };
    const std::uint16_t* past_boat = boat_.clearness[y];
    const std::uint16_t* past_front = before_.clearness[y];
    for (int c = 0; c < 3; ++c) {
      std::uint16_t* out = picture_[c][lane_top_ + y];
      const std::uint16_t* boat = boat_.colour[c][y];
      const std::uint16_t* front = before_.colour[c][y];
      if (from < to) std::copy(behind_.colour[c][y] + from, behind_.colour[c][y] + to, out + from);
      for (int x = boat_from; x < boat_to; ++x)
        out[x] =
            static_cast<std::uint16_t>(shifted(boat, x) + out[x] * shifted(past_boat, x) / clear);
      for (int x = from; x < to; ++x)
        out[x] =
            static_cast<std::uint16_t>(front[x] + std::uint32_t{out[x]} * past_front[x] / clear);
    }
  }

  Reflectance picture_;
  int lane_top_;
  Grid lane_;
  Layer behind_, boat_, before_;
  std::int64_t course_, start_;  // In steps.
  std::vector<int> drawn_places_;
};

}  // namespace

std::unique_ptr<Scene> harbour_scene(const Canvas& canvas) {
  return std::make_unique<HarbourScene>(grid_of(canvas));
}

}  // namespace camsim::imaging
