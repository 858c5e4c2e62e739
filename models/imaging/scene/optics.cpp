#include "models/imaging/scene/optics.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "models/imaging/kernels/prefetch.hpp"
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
        drawn_(canvas.height),
        band_sums_(canvas.width, 3),
        running_(canvas.width + 1 + spare_running_sums),
        recent_(canvas.width, 3 * Boxes::slight_reach),
        means_(canvas.width, 3) {}

  SceneRow row(int y, Time when) override {
    if (view_ == LensView{}) return scene_->row(y, when);
    y = run_start(y, when);
    if (drawn_[y] != shown_) update(y, when);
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

  Region difference(std::int64_t earlier, std::int64_t later) override {
    if (earlier == later) return {};
    if (revision_ - std::min(earlier, later) >= std::ssize(history_)) return everywhere();
    const Shown &first = history_[earlier % history_.size()],
                &second = history_[later % history_.size()];
    if (first.view != shown_.view || second.view != shown_.view) return everywhere();
    const Region moved = scene_->difference(first.scene, second.scene);
    if (moved.empty() || moved == everywhere()) return moved;
    const auto [left, right] = boxes_touching(columns_, moved.left, moved.right);
    const auto [top, bottom] = boxes_touching(rows_, moved.top, moved.bottom);
    return {left, top, right, bottom};
  }

 private:
  /// What a picture is made of. Each new view gets the next number, from 1.
  struct Shown {
    std::int64_t view = 0;
    std::int64_t scene = 0;  // Its revision.

    bool operator==(const Shown&) const = default;
  };

  /// The first box that touches a pixel from `first` up to `end`, and the box after the last.
  static std::array<int, 2> boxes_touching(const Boxes& boxes, int first, int end) {
    const auto count_below = [](const std::vector<int>& places, std::int64_t limit) {
      return static_cast<int>(std::ranges::lower_bound(places, limit) - places.begin());
    };
    return {count_below(boxes.to, std::int64_t{first} * Boxes::pixel + 1),
            count_below(boxes.from, std::int64_t{end} * Boxes::pixel)};
  }

  void refresh(Time when) {
    const std::int64_t shown = scene_->revision(when);
    if (shown_.scene == shown && drawn_view_ == view_) return;
    shown_.scene = shown;
    if (std::exchange(drawn_view_, view_) != view_) {
      ++shown_.view;
      columns_ = {canvas_.width, view_.magnification, view_.blur * canvas_.width / canvas_.aspect};
      rows_ = {canvas_.height, view_.magnification, view_.blur * canvas_.height};
      first_column_ = columns_.first_pixel(0);
      columns_seen_ = columns_.last_pixel(canvas_.width - 1) + 1 - first_column_;
    }
    history_[++revision_ % history_.size()] = shown_;
    band_from_ = band_to_ = 0;
    recent_ys_.fill(-1);
    if (view_ != LensView{}) find_runs(when);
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

  void update(int y, Time when) {
    const Shown before = std::exchange(drawn_[y], shown_);
    const Region moved =
        before.view == shown_.view ? scene_->difference(before.scene, shown_.scene) : everywhere();
    if (moved.empty() || rows_.last_pixel(y) < moved.top || rows_.first_pixel(y) >= moved.bottom)
      return;
    if (planes_[0].values.empty()) planes_.fill({canvas_.width, canvas_.height});
    if (!rows_.slight || !columns_.slight) return draw(y, when);
    const int width = canvas_.width, spread = Boxes::slight_reach / 2;
    const int end = std::clamp(moved.right + spread, fewest_slight_boxes, width);
    draw_slightly_blurred(y, std::clamp(moved.left - spread, 0, end - fewest_slight_boxes), end,
                          when);
  }

  void draw(int y, Time when) {
    move_band(rows_.from[y], rows_.to[y], when);
    for (int c = 0; c < 3; ++c) {
      accumulate_means(band_sums_[c], rows_.reciprocals[y], columns_seen_,
                       &running_[first_column_]);
      mean_over_boxes(running_.data(), columns_, planes_[c][y]);
    }
  }

  void draw_slightly_blurred(int y, int first, int end, Time when) {
    const int left = columns_.first_pixel(first), right = columns_.last_pixel(end - 1) + 1;
    std::array<BoxLines, 3> lines{};
    for (int from = rows_.first_pixel(y), k = 0; from <= rows_.last_pixel(y); ++from, ++k) {
      const SceneRow source = lasting_row(from, when);
      for (int c = 0; c < 3; ++c) lines[c][k] = source[c] + left;
    }
    // A CCD asks for every other row, so two more of the scene's will be new.
    const int next = rows_.last_pixel(y) + 1;
    std::array<SceneRow, 2> ahead{};
    const bool looks_ahead =
        scene_keeps_rows_ && next + 1 < canvas_.height && end - first == canvas_.width;
    if (looks_ahead) ahead = {scene_->row(next, when), scene_->row(next + 1, when)};
    for (int c = 0; c < 3; ++c) {
      prefetch(planes_[c][y] + first, end - first);
      mean_of_lines(lines[c], rows_, y, right - left, means_[c] + left);
      if (looks_ahead) prefetch(ahead[0][c], canvas_.width);
    }
    for (int c = 0; c < 3; ++c) {
      blur_slightly(means_[c], columns_, first, end, planes_[c][y]);
      if (looks_ahead) prefetch(ahead[1][c], canvas_.width);
    }
  }

  /// A row of the scene that stays while the rest of a slight box is asked for.
  SceneRow lasting_row(int y, Time when) {
    if (scene_keeps_rows_) return scene_->row(y, when);
    const int slot = y % Boxes::slight_reach;
    if (std::exchange(recent_ys_[slot], y) != y) {
      const SceneRow source = scene_->row(y, when);
      for (int c = 0; c < 3; ++c) std::copy_n(source[c], canvas_.width, recent_[3 * slot + c]);
    }
    return {recent_[3 * slot], recent_[3 * slot + 1], recent_[3 * slot + 2]};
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
  bool scene_keeps_rows_ = scene_->keeps_rows();
  Canvas canvas_;
  const LensView& view_;

  std::optional<LensView> drawn_view_;
  Shown shown_;
  std::int64_t revision_ = 0;
  std::array<Shown, 16> history_;  // The last revisions, as a ring.

  Boxes columns_, rows_;
  int first_column_ = 0, columns_seen_ = 0;  // Of the scene.
  std::vector<int> run_starts_;
  std::vector<Shown> drawn_;  // For each row.

  int band_from_ = 0, band_to_ = 0;  // As the ends of a box.
  Plane<std::uint32_t> band_sums_;   // A row for each colour.
  std::vector<std::uint32_t> running_;

  Plane<std::uint16_t> recent_;  // The scene's last rows, for a slight blur.
  std::array<int, Boxes::slight_reach> recent_ys_{};
  Plane<std::uint16_t> means_;

  Reflectance planes_;
};

}  // namespace

std::unique_ptr<Scene> through_lens(std::unique_ptr<Scene> scene, const Canvas& canvas,
                                    const LensView& view) {
  return std::make_unique<LensScene>(std::move(scene), canvas, view);
}

}  // namespace camsim::imaging
