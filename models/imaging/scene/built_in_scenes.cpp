#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <utility>

#include "models/imaging/scene/harbour_scene.hpp"
#include "models/imaging/scene/scene.hpp"

namespace camsim::imaging {
namespace {

/// A colour for each point; both coordinates run from 0 to 1.
using Painter = Rgb (*)(double x, double y, double aspect);

constexpr Rgb neutral(double level) { return {level, level, level}; }
constexpr double mid_grey = 0.18;

bool in_disc(double x, double y, double aspect, double centre_y, double radius) {
  const double across = (x - 0.5) * aspect;
  const double down = y - centre_y;
  return across * across + down * down < radius * radius;
}

Rgb paint_grey(double /*x*/, double /*y*/, double /*aspect*/) { return neutral(mid_grey); }
Rgb paint_black(double /*x*/, double /*y*/, double /*aspect*/) { return neutral(0); }
Rgb paint_ramp(double x, double /*y*/, double /*aspect*/) { return neutral(x); }

Rgb paint_bars(double x, double /*y*/, double /*aspect*/) {
  // White, yellow, cyan, green, magenta, red, blue, black.
  const int bar = 7 - static_cast<int>(x * 8);
  const auto lit = [bar](int bit) { return (bar >> bit & 1) != 0 ? 0.75 : 0.0; };
  return {lit(1), lit(2), lit(0)};
}

/// Twelve hues in two rows, six muted colours, and six greys.
Rgb paint_patches(double x, double y, double /*aspect*/) {
  const int column = static_cast<int>(x * 6);
  const int row = static_cast<int>(y * 4);
  if (std::abs(x * 6 - column - 0.5) > 0.43 || std::abs(y * 4 - row - 0.5) > 0.43)
    return neutral(0.04);
  if (row == 3) return neutral(0.9 / (1 << column));
  const double hue = (row == 2 ? column / 6.0 : (row * 6 + column) / 12.0) * 2 * std::numbers::pi;
  const double depth = row == 2 ? 0.1 : 0.27;
  Rgb colour;
  for (int c = 0; c < 3; ++c) {
    colour[c] = srgb_to_linear(0.53 + depth * std::cos(hue - c * 2 * std::numbers::pi / 3));
  }
  return colour;
}

/// Head and shoulders in front of a bright window.
Rgb paint_backlit(double x, double y, double aspect) {
  if (in_disc(x, y, aspect, 0.47, 0.25)) return {0.22, 0.16, 0.13};
  if (in_disc(x, y, aspect, 1.2, 0.52)) return neutral(0.1);
  const bool window = y < 0.66 && std::abs(x - 0.5) < 0.47;
  return neutral(window ? 3.0 : 0.25);
}

Rgb paint_spot(double x, double y, double aspect) {
  return neutral(in_disc(x, y, aspect, 0.5, 0.05) ? 15.9 : mid_grey);
}

/// Upright stripes and a ball, which show a rolling shutter's skew and interlace's combing.
Rgb paint_moving(double x, double y, double aspect) {
  if (in_disc(x, y, aspect, 0.5, 0.16)) return {0.7, 0.12, 0.06};
  const int stripe = static_cast<int>(x * 16);
  if (stripe % 4 == 1) return neutral(0.6);
  if (stripe == 3 && y > 0.7) return {0.06, 0.42, 0.1};
  if (stripe == 11 && y < 0.3) return {0.06, 0.14, 0.62};
  return neutral(0.12);
}

/// Whether a painter heeds its second coordinate.
enum class Rows { differ, alike };

class PaintedScene : public Scene {
 public:
  /// With a `lap`, the picture slides to the right, and comes round again in that time.
  PaintedScene(const Canvas& canvas, Painter painter, Rows rows, Time lap)
      : width_(canvas.width), lap_(lap), run_starts_(canvas.height), runs_(canvas.height) {
    Plane<std::uint16_t> painted(lap == never ? width_ : 2 * width_, 3);
    Rgb colour = neutral(0);
    std::array<std::uint16_t, 3> codes{};
    for (int y = 0; y < (rows == Rows::alike ? 1 : canvas.height); ++y) {
      for (int x = 0; x < width_; ++x) {
        const Rgb next = painter((x + 0.5) / width_, (y + 0.5) / canvas.height, canvas.aspect);
        if (std::exchange(colour, next) != next)
          std::ranges::transform(next, codes.begin(), code_of);
        for (int c = 0; c < 3; ++c) painted[c][x] = codes[c];
      }
      for (int c = 0; c < 3; ++c)
        std::copy_n(painted[c], painted.width - width_, painted[c] + width_);
      const bool as_above = y > 0 && painted == runs_[run_starts_[y - 1]];
      run_starts_[y] = as_above ? run_starts_[y - 1] : y;
      if (!as_above) runs_[y] = painted;
    }
  }

  SceneRow row(int y, Time when) override {
    const Plane<std::uint16_t>& run = runs_[run_starts_[y]];
    return from_column({run[0], run[1], run[2]}, static_cast<int>(first_column(when)));
  }

  int run_start(int y, Time /*when*/) override { return run_starts_[y]; }

  std::int64_t revision(Time when) override { return first_column(when); }

  bool keeps_rows() const override { return true; }

 private:
  static std::uint16_t code_of(double level) {
    return static_cast<std::uint16_t>(std::lround(level * white_reflectance));
  }

  std::int64_t first_column(Time when) const {
    return lap_ == never ? 0 : width_ - when % lap_ * width_ / lap_;
  }

  int width_;
  Time lap_;
  std::vector<int> run_starts_;
  std::vector<Plane<std::uint16_t>> runs_;  // The three colours, for each row that starts a run.
};

template <Painter painter, Rows rows = Rows::differ, int lap_seconds = 0>
std::unique_ptr<Scene> pattern(const Canvas& canvas) {
  return std::make_unique<PaintedScene>(canvas, painter, rows,
                                        lap_seconds > 0 ? Time(lap_seconds * 1s) : never);
}

/// A drawing for a large canvas, made on a smaller one whose pixels are repeated.
class EnlargedScene : public Scene {
 public:
  EnlargedScene(const SceneMaker& make, const Canvas& canvas) : row_(canvas.width, 3) {
    const auto reduced = [&] {
      return Canvas{(canvas.width + factor_ - 1) / factor_, (canvas.height + factor_ - 1) / factor_,
                    canvas.aspect};
    };
    while (reduced().is_large()) ++factor_;
    small_ = make(reduced());
  }

  SceneRow row(int y, Time when) override {
    const SceneRow source = small_->row(y / factor_, when);
    for (int c = 0; c < 3; ++c) {
      for (int x = 0; x < row_.width; ++x) row_[c][x] = source[c][x / factor_];
    }
    return {row_[0], row_[1], row_[2]};
  }

  std::int64_t revision(Time when) override { return small_->revision(when); }

 private:
  int factor_ = 2;
  std::unique_ptr<Scene> small_;
  Plane<std::uint16_t> row_;
};

struct BuiltInScene {
  const char* name;
  std::unique_ptr<Scene> (*make)(const Canvas&);
};

constexpr BuiltInScene built_in_scenes[] = {
    {"grey", pattern<paint_grey, Rows::alike>},
    {"bars", pattern<paint_bars, Rows::alike>},
    {"ramp", pattern<paint_ramp, Rows::alike>},
    {"patches", pattern<paint_patches>},
    {"backlit", pattern<paint_backlit>},
    {"spot", pattern<paint_spot>},
    {"moving", pattern<paint_moving, Rows::differ, 2>},
    {"black", pattern<paint_black, Rows::alike>},
    {"harbour", harbour_scene},
};

}  // namespace

const std::vector<std::string>& built_in_scene_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (const BuiltInScene& scene : built_in_scenes) all.emplace_back(scene.name);
    return all;
  }();
  return names;
}

SceneMaker built_in_scene(std::size_t index) {
  return [make = built_in_scenes[index].make](const Canvas& canvas) -> std::unique_ptr<Scene> {
    return canvas.is_large() ? std::make_unique<EnlargedScene>(make, canvas) : make(canvas);
  };
}

}  // namespace camsim::imaging
