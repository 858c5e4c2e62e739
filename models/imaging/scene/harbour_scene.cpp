#include "models/imaging/scene/harbour_scene.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/imaging/scene/harbour_drawing.hpp"
#include "models/imaging/scene/scene_kernels.hpp"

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
      : lane_top_(static_cast<int>((harbour::boat_bounds.top - grid.corner.y) / grid.pitch.y)),
        lane_(lane_of(grid)),
        picture_(painted_around_lane(grid)),
        behind_(painted(lane_, {harbour::paint_distance})),
        boat_(painted(boat_grid(), {harbour::paint_boat})),
        before_(painted(lane_, {harbour::paint_foreground})),
        course_(std::int64_t{grid.columns + boat_.clearness.width} * steps_in_pixel),
        start_(
            static_cast<std::int64_t>((first_mast_x + harbour::boat_bounds.right - grid.corner.x) /
                                      grid.pitch.x * steps_in_pixel)),
        drawn_places_(lane_.rows),
        no_colour_(lane_.columns + 1),
        no_cover_(lane_.columns + 1, Layer::clear) {
    for (int y = 0; y < lane_.rows; ++y) {
      outlines_.push_back(outline_in(y));
      foregrounds_.push_back(painted_in(before_, y));
      draw_without_boat(y, 0, lane_.columns);
    }
  }

  SceneRow row(int y, Time when) override {
    if (const int in_lane = y - lane_top_; in_lane >= 0 && in_lane < lane_.rows)
      move_boat(in_lane, place_now(when));
    return {picture_[0][y], picture_[1][y], picture_[2][y]};
  }

  std::int64_t revision(Time when) override { return place_at(when); }

  Region difference(std::int64_t earlier, std::int64_t later) override {
    if (earlier == later) return {};
    return {stern_at(static_cast<int>(std::min(earlier, later))), lane_top_,
            stern_at(static_cast<int>(std::max(earlier, later))) + boat_.clearness.width,
            lane_top_ + lane_.rows};
  }

  bool keeps_rows() const override { return true; }

 private:
  /// Whole pixels would turn a rolling shutter's lean into a staircase.
  static constexpr int steps_in_pixel = 8;
  static constexpr double first_mast_x = 135;
  /// A kernel takes longer for fewer pixels than this.
  static constexpr int shortest_stretch = 32;

  struct Stretch {
    int from, to;
  };

  Grid lane_of(Grid grid) const {
    grid.corner.y += lane_top_ * grid.pitch.y;
    const auto rows =
        static_cast<int>((harbour::boat_bounds.bottom - grid.corner.y) / grid.pitch.y);
    grid.rows = std::min(rows + 1, grid.rows - lane_top_);
    return grid;
  }

  Reflectance painted_around_lane(const Grid& grid) const {
    Layer layer(grid);
    layer.mask_rows(lane_top_, lane_top_ + lane_.rows);
    harbour::paint_distance(layer);
    harbour::paint_foreground(layer);
    return std::move(layer.colour);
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

  /// What `room` has of `stretch`, and then as much more as makes the shortest stretch.
  static Stretch widened(Stretch stretch, Stretch room) {
    const int to = std::min(
        std::max(stretch.to, std::max(stretch.from, room.from) + shortest_stretch), room.to);
    return {std::max(std::min(stretch.from, to - shortest_stretch), room.from), to};
  }

  int place_now(Time when) {
    if (std::exchange(last_asked_, when) != when) last_place_ = place_at(when);
    return last_place_;
  }

  int stern_at(int place) const { return place / steps_in_pixel - boat_.clearness.width; }

  /// The columns from the first to the last that `layer` paints in row `y`.
  static Stretch painted_in(const Layer& layer, int y) {
    const auto is_clear = [&](int x) {
      return layer.clearness[y][x] == Layer::clear &&
             std::ranges::all_of(layer.colour, [&](const auto& plane) { return plane[y][x] == 0; });
    };
    int from = 0, to = layer.clearness.width;
    while (from < to && is_clear(from)) ++from;
    while (to > from && is_clear(to - 1)) --to;
    return {from, to};
  }

  /// The columns of the boat's layer that show something in row `y`, at any step within a pixel.
  Stretch outline_in(int y) const {
    const auto [from, to] = painted_in(boat_, y);
    return {std::max(from, 1), std::min(to + 1, boat_.clearness.width)};
  }

  Stretch covered(int y, int place) const {
    const auto in_view = [&](int x) { return std::clamp(stern_at(place) + x, 0, lane_.columns); };
    return {in_view(outlines_[y].from), in_view(outlines_[y].to)};
  }

  void move_boat(int y, int place) {
    const int drawn = std::exchange(drawn_places_[y], place);
    if (drawn == place) return;
    const Stretch was = covered(y, drawn);
    Stretch is = covered(y, place);
    // The clear part of the boat's layer mostly reaches over where the boat was.
    const int stern = stern_at(place);
    if (is.from < is.to) {
      is =
          widened({std::min(was.from, is.from), std::max(was.to, is.to)},
                  {std::max(stern + 1, 0), std::min(stern + boat_.clearness.width, lane_.columns)});
    }
    if (was.from < is.from) draw_without_boat(y, was.from, std::min(was.to, is.from));
    if (was.to > is.to) draw_without_boat(y, std::max(was.from, is.to), was.to);
    if (is.from < is.to) draw(y, is, row_of(boat_, y, is.from - stern), place % steps_in_pixel);
  }

  /// It may draw more than it is asked for.
  void draw_without_boat(int y, int from, int to) {
    draw(y, widened({from, to}, {0, lane_.columns}), clear_row(), 0);
  }

  void draw(int y, Stretch stretch, const LayerRow& boat, int step) {
    const auto out = [&](int c) { return picture_[c][lane_top_ + y] + stretch.from; };
    // Memory is what the kernel waits for, and the clear row is always at hand.
    const bool is_open = stretch.to <= foregrounds_[y].from || stretch.from >= foregrounds_[y].to;
    lay_over(row_of(behind_, y, stretch.from).colour, boat, step,
             is_open ? clear_row() : row_of(before_, y, stretch.from), stretch.to - stretch.from,
             {out(0), out(1), out(2)});
  }

  LayerRow clear_row() const {
    const std::uint16_t* none = &no_colour_[1];
    return {{none, none, none}, &no_cover_[1]};
  }

  static LayerRow row_of(const Layer& layer, int y, int x) {
    return {from_column({layer.colour[0][y], layer.colour[1][y], layer.colour[2][y]}, x),
            layer.clearness[y] + x};
  }

  int lane_top_;
  Grid lane_;
  Reflectance picture_;
  Layer behind_, boat_, before_;
  std::int64_t course_, start_;  // In steps.
  Time last_asked_ = never;
  int last_place_ = 0;
  std::vector<int> drawn_places_;
  std::vector<Stretch> outlines_, foregrounds_;
  std::vector<std::uint16_t> no_colour_, no_cover_;  // A row of a layer with nothing on it.
};

}  // namespace

std::unique_ptr<Scene> harbour_scene(const Canvas& canvas) {
  return std::make_unique<HarbourScene>(grid_of(canvas));
}

}  // namespace camsim::imaging
