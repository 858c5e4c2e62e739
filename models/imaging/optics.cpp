#include "models/imaging/optics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "models/imaging/simd.hpp"

namespace camsim::imaging {
namespace {

// Each pixel is the mean of the scene over a box, which two look-ups in running sums give whatever
// its size. A box of one pixel interpolates linearly, so zoom and blur are one operation.
constexpr int box_bits = 8;
constexpr double widest_box = 250;  // Its sum still fits 32 bits, though the running sums wrap.

/// Along one axis. The ends are in 1/256 of the scene's pixels.
struct Box {
  int from;
  int to;
  std::uint32_t reciprocal;  ///< 2^32 over the length.
};

std::vector<Box> boxes_along(int pixels, double magnification, double blur_pixels) {
  const double half = std::min(1 + blur_pixels / magnification, widest_box) / 2;
  const auto fixed = [=](double at) {
    return std::clamp(static_cast<int>(std::lround(at * (1 << box_bits))), 0, pixels << box_bits);
  };
  std::vector<Box> boxes(pixels);
  for (int n = 0; n < pixels; ++n) {
    const double centre = pixels / 2.0 + (n + 0.5 - pixels / 2.0) / magnification;
    const int from = fixed(centre - half);
    const int to = fixed(centre + half);
    boxes[n] = {from, to, static_cast<std::uint32_t>((std::uint64_t{1} << 32) / (to - from))};
  }
  return boxes;
}

/// The running sum at a place between two of its entries.
constexpr std::uint32_t sum_at(std::uint32_t before, std::uint32_t after, int place) {
  return (before << box_bits) + (after - before) * (place & ((1 << box_bits) - 1));
}

constexpr std::uint16_t mean_of_box(std::uint32_t sum, std::uint32_t reciprocal) {
  return static_cast<std::uint16_t>((std::uint64_t{sum} * reciprocal + (1U << 31)) >> 32);
}

class LensScene : public Scene {
 public:
  LensScene(std::unique_ptr<Scene> scene, const Canvas& canvas, const LensView& view)
      : scene_(std::move(scene)),
        canvas_(canvas),
        view_(view),
        row_revisions_(canvas.height, -1),
        line_(canvas.width),
        line_sums_(canvas.width + 2) {}

  SceneRow row(int y, Time when) override {
    if (view_ == LensView{}) return scene_->row(y, when);
    refresh(when);
    if (summed_revision_ != scene_revision_) sum_columns(when);
    if (std::exchange(row_revisions_[y], revision_) != revision_) {
      for (int c = 0; c < 3; ++c) draw(column_sums_[c], rows_[y], planes_[c][y]);
    }
    return {planes_[0][y], planes_[1][y], planes_[2][y]};
  }

  std::int64_t revision(Time when) override {
    refresh(when);
    return revision_;
  }

 private:
  void refresh(Time when) {
    if (const auto shown = scene_->revision(when); std::exchange(scene_revision_, shown) != shown)
      ++revision_;
    if (std::exchange(drawn_view_, view_) == view_) return;
    ++revision_;
    columns_ = boxes_along(canvas_.width, view_.magnification,
                           view_.blur * canvas_.width / canvas_.aspect);
    rows_ = boxes_along(canvas_.height, view_.magnification, view_.blur * canvas_.height);
  }

  void sum_columns(Time when) {
    if (!summed_revision_) {
      column_sums_.fill({canvas_.width, canvas_.height + 2});
      planes_.fill({canvas_.width, canvas_.height});
    }
    summed_revision_ = scene_revision_;
    for (int y = 0; y < canvas_.height; ++y) {
      const SceneRow source = scene_->row(y, when);
      for (int c = 0; c < 3; ++c) {
        for_each_pixel(canvas_.width,
                       [from = source[c], above = column_sums_[c][y],
                        sum = column_sums_[c][y + 1]](int x) { sum[x] = above[x] + from[x]; });
      }
    }
  }

  void draw(const Plane<std::uint32_t>& sums, Box row, std::uint16_t* out) {
    const int first = columns_.front().from >> box_bits;
    const int end = std::min((columns_.back().to >> box_bits) + 1, canvas_.width);
    const std::uint32_t* top = sums[row.from >> box_bits] + first;
    const std::uint32_t* bottom = sums[row.to >> box_bits] + first;
    for_each_pixel(end - first, [=, width = sums.width, line = &line_[first]](int x) {
      line[x] = mean_of_box(
          sum_at(bottom[x], bottom[x + width], row.to) - sum_at(top[x], top[x + width], row.from),
          row.reciprocal);
    });

    std::uint32_t* running = line_sums_.data();
    std::uint32_t total = running[first] = 0;
    for (int x = first; x < end; ++x) running[x + 1] = total += line_[x];
    const auto up_to = [=](int place) {
      return sum_at(running[place >> box_bits], running[(place >> box_bits) + 1], place);
    };
    for (const Box& box : columns_)
      *out++ = mean_of_box(up_to(box.to) - up_to(box.from), box.reciprocal);
  }

  std::unique_ptr<Scene> scene_;
  Canvas canvas_;
  const LensView& view_;

  std::optional<LensView> drawn_view_;
  std::optional<std::int64_t> scene_revision_, summed_revision_;
  std::int64_t revision_ = 0;
  std::vector<std::int64_t> row_revisions_;

  std::vector<Box> columns_, rows_;
  // Both kinds of sum have a spare entry, which a box that ends at the edge reads with no weight.
  std::array<Plane<std::uint32_t>, 3> column_sums_;
  std::vector<std::uint16_t> line_;
  std::vector<std::uint32_t> line_sums_;
  Reflectance planes_;
};

}  // namespace

std::unique_ptr<Scene> through_lens(std::unique_ptr<Scene> scene, const Canvas& canvas,
                                    const LensView& view) {
  return std::make_unique<LensScene>(std::move(scene), canvas, view);
}

}  // namespace camsim::imaging
