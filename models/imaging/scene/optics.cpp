#include "models/imaging/scene/optics.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "models/imaging/scene/box_filter.hpp"

namespace camsim::imaging {
namespace {

/// A row is the mean over a band of the scene's rows, filtered along its length. The band's sums
/// slide down the scene, as rows are asked for from the top.
class LensScene : public Scene {
 public:
  LensScene(std::unique_ptr<Scene> scene, const Canvas& canvas, const LensView& view)
      : scene_(std::move(scene)),
        canvas_(canvas),
        view_(view),
        run_starts_(canvas.height),
        row_revisions_(canvas.height, -1),
        band_sums_(canvas.width, 3),
        running_(canvas.width + 1 + spare_running_sums),
        recent_(canvas.width, 3 * Boxes::slight_reach),
        means_(canvas.width) {}

  SceneRow row(int y, Time when) override {
    if (view_ == LensView{}) return scene_->row(y, when);
    y = run_start(y, when);
    if (std::exchange(row_revisions_[y], revision_) != revision_) draw(y, when);
    return {planes_[0][y], planes_[1][y], planes_[2][y]};
  }

  int run_start(int y, Time when) override {
    if (view_ == LensView{}) return scene_->run_start(y, when);
    refresh(when);
    return run_starts_[y];
  }

  std::int64_t revision(Time when) override {
    refresh(when);
    return revision_;
  }

 private:
  void refresh(Time when) {
    const std::int64_t shown = scene_->revision(when);
    if (scene_revision_ == shown && drawn_view_ == view_) return;
    scene_revision_ = shown;
    ++revision_;
    if (std::exchange(drawn_view_, view_) != view_) {
      columns_ = {canvas_.width, view_.magnification, view_.blur * canvas_.width / canvas_.aspect};
      rows_ = {canvas_.height, view_.magnification, view_.blur * canvas_.height};
      first_column_ = columns_.first_pixel(0);
      columns_seen_ = columns_.last_pixel(canvas_.width - 1) + 1 - first_column_;
    }
    band_from_ = band_to_ = 0;
    recent_ys_.fill(-1);
    find_runs(when);
  }

  /// Two rows are the same if both their bands lie in one run of the scene's.
  void find_runs(Time when) {
    const auto is_exact = [&](int y) {
      return rows_.to[y] - rows_.from[y] <= Boxes::longest_exact;
    };
    for (int y = 1; y < canvas_.height; ++y) {
      const bool same = is_exact(y - 1) && is_exact(y) &&
                        scene_->run_start(rows_.last_pixel(y), when) <= rows_.first_pixel(y - 1);
      run_starts_[y] = same ? run_starts_[y - 1] : y;
    }
  }

  void draw(int y, Time when) {
    if (planes_[0].values.empty()) planes_.fill({canvas_.width, canvas_.height});
    if (rows_.slight && columns_.slight) return draw_slightly_blurred(y, when);
    move_band(rows_.from[y], rows_.to[y], when);
    for (int c = 0; c < 3; ++c) {
      accumulate_means(band_sums_[c], rows_.reciprocals[y], columns_seen_,
                       &running_[first_column_]);
      mean_over_boxes(running_.data(), columns_, planes_[c][y]);
    }
  }

  void draw_slightly_blurred(int y, Time when) {
    std::array<BoxLines, 3> lines{};
    for (int from = rows_.first_pixel(y), k = 0; from <= rows_.last_pixel(y); ++from, ++k) {
      // A scene may draw all its rows in one place, so they are copied.
      const int slot = from % Boxes::slight_reach;
      if (std::exchange(recent_ys_[slot], from) != from) {
        const SceneRow source = scene_->row(from, when);
        for (int c = 0; c < 3; ++c) std::copy_n(source[c], canvas_.width, recent_[3 * slot + c]);
      }
      for (int c = 0; c < 3; ++c) lines[c][k] = recent_[3 * slot + c];
    }
    for (int c = 0; c < 3; ++c) {
      mean_of_lines(lines[c], rows_, y, canvas_.width, means_.data());
      blur_slightly(means_.data(), columns_, planes_[c][y]);
    }
  }

  void move_band(int from, int to, Time when) {
    const bool worth_sliding =
        from >= band_from_ && to >= band_to_ && (from - band_from_) + (to - band_to_) < to - from;
    if (!worth_sliding) {
      for (int c = 0; c < 3; ++c) std::fill_n(band_sums_[c], columns_seen_, 0);
      band_from_ = band_to_ = from;
    }
    add_to_band(std::exchange(band_to_, to), to, 1, when);
    add_to_band(std::exchange(band_from_, from), from, -1, when);
  }

  /// Each run of the scene's rows counts for as much of it as lies between the two places.
  void add_to_band(int from, int to, int sign, Time when) {
    while (to > from) {
      const int y = scene_->run_start((to - 1) / Boxes::pixel, when);
      const int top = std::max(y * Boxes::pixel, from);
      const auto weight = static_cast<std::uint32_t>(sign * (to - top));
      const SceneRow source = scene_->row(y, when);
      for (int c = 0; c < 3; ++c)
        add_weighted(source[c] + first_column_, weight, columns_seen_, band_sums_[c]);
      to = top;
    }
  }

  std::unique_ptr<Scene> scene_;
  Canvas canvas_;
  const LensView& view_;

  std::optional<LensView> drawn_view_;
  std::optional<std::int64_t> scene_revision_;
  std::int64_t revision_ = 0;

  Boxes columns_, rows_;
  int first_column_ = 0, columns_seen_ = 0;  // Of the scene.
  std::vector<int> run_starts_;
  std::vector<std::int64_t> row_revisions_;

  int band_from_ = 0, band_to_ = 0;  // As the ends of a box.
  Plane<std::uint32_t> band_sums_;   // A row for each colour.
  std::vector<std::uint32_t> running_;

  Plane<std::uint16_t> recent_;  // The scene's last rows, for a slight blur.
  std::array<int, Boxes::slight_reach> recent_ys_{};
  std::vector<std::uint16_t> means_;

  Reflectance planes_;
};

}  // namespace

std::unique_ptr<Scene> through_lens(std::unique_ptr<Scene> scene, const Canvas& canvas,
                                    const LensView& view) {
  return std::make_unique<LensScene>(std::move(scene), canvas, view);
}

}  // namespace camsim::imaging
