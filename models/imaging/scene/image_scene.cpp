#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "models/imaging/kernels/prefetch.hpp"
#include "models/imaging/scene/footage.hpp"
#include "models/imaging/scene/resampler.hpp"

namespace camsim::imaging {
namespace {

/// Fills a canvas with the middle of a picture, row by row.
class Fitter {
 public:
  Fitter(const Footage::Shape& shape, const Canvas& canvas)
      : shape_(shape),
        wider_(shape.width * shape.pixel_aspect / shape.height / canvas.aspect),
        rows_(resampling_taps(shape.height, shape.height * std::min(wider_, 1.0), canvas.height)),
        columns_(resampling_taps(shape.width, shape.width / std::max(wider_, 1.0), canvas.width)),
        across_(columns_),
        blended_(shape.width + resampler_margin, 3) {
    for (const Taps& taps : columns_) {
      left_ = std::min(left_, taps.first);
      right_ = std::max(right_, taps.first + static_cast<int>(taps.weights.size()));
    }
    std::size_t most_taps = 0;
    for (const Taps& taps : rows_) most_taps = std::max(most_taps, taps.weights.size());
    sources_.resize(most_taps, {.colours = blended_});
    taps_ = {static_cast<int>(most_taps), 3};
  }

  const Footage::Shape& shape() const { return shape_; }
  void forget_picture() {
    for (SourceRow& source : sources_) source.y = -1;
  }

  /// If `planes` have fewer rows than the canvas, they are a ring.
  void draw(const Footage& footage, int y, Reflectance& planes) {
    const int kept = y < planes[0].height ? y : y % planes[0].height;
    for (const auto& plane : planes) prefetch(plane[kept], plane.width);
    const Taps& taps = rows_[y];
    const std::size_t count = taps.weights.size();
    for (std::size_t n = 0; n < count; ++n) {
      const Plane<std::int16_t>& source = source_row(footage, taps.first + static_cast<int>(n));
      for (int c = 0; c < 3; ++c) taps_[c][n] = source[c] + left_;
    }
    for (int c = 0; c < 3; ++c)
      blend_rows({taps_[c], count}, taps.weights, right_ - left_, blended_[c] + left_);
    across_.resample({blended_[0], blended_[1], blended_[2]},
                     {planes[0][kept], planes[1][kept], planes[2][kept]});
  }

 private:
  struct SourceRow {
    int y = -1;
    Plane<std::int16_t> colours;
  };

  const Plane<std::int16_t>& source_row(const Footage& footage, int y) {
    auto& [held, colours] =
        sources_[static_cast<unsigned>(y) % static_cast<unsigned>(sources_.size())];
    if (std::exchange(held, y) != y)
      footage.read_columns(y, left_, right_, {colours[0], colours[1], colours[2]});
    return colours;
  }

  Footage::Shape shape_;
  double wider_;
  std::vector<Taps> rows_, columns_;
  int left_ = INT_MAX, right_ = 0;  // The columns that are in view.
  RowResampler across_;
  Plane<std::int16_t> blended_;
  std::vector<SourceRow> sources_;   // The last few, which stay in the processor's cache.
  Plane<const std::int16_t*> taps_;  // A row for each colour.
};

class FootageScene : public Scene {
 public:
  FootageScene(std::shared_ptr<Footage> footage, const Canvas& canvas)
      : footage_(std::move(footage)), canvas_(canvas), drawn_(canvas.height / band + 1) {
    planes_.fill({canvas.width, canvas.is_large() ? band : canvas.height});
  }

  SceneRow row(int y, Time when) override {
    show(when);
    const bool keeps_one_band = canvas_.is_large();
    const bool is_gone = keeps_one_band && std::exchange(last_band_, y / band) != y / band;
    if (std::exchange(drawn_[y / band], revision_) != revision_ || is_gone) {
      const int top = y - y % band;
      for (int row = top; row < std::min(top + band, canvas_.height); ++row)
        fitter_->draw(*footage_, row, planes_);
    }
    if (keeps_one_band) y %= band;
    return {planes_[0][y], planes_[1][y], planes_[2][y]};
  }

  std::int64_t revision(Time when) override {
    show(when);
    return revision_;
  }

  bool keeps_rows() const override { return !canvas_.is_large(); }

 private:
  /// Rows that are drawn together. Neighbours share source rows, and a CCD asks for every other.
  static constexpr int band = 8;

  void show(Time when) {
    if (std::exchange(last_asked_, when) == when) return;
    const std::int64_t picture = footage_->show(when);
    if (std::exchange(picture_, picture) == picture) return;
    ++revision_;
    if (!fitter_ || fitter_->shape() != footage_->shape())
      fitter_.emplace(footage_->shape(), canvas_);
    fitter_->forget_picture();
  }

  std::shared_ptr<Footage> footage_;
  Canvas canvas_;
  Time last_asked_ = never;
  std::optional<std::int64_t> picture_;
  std::int64_t revision_ = 0;
  std::optional<Fitter> fitter_;
  std::vector<std::int64_t> drawn_;  // The revision that each band shows.
  int last_band_ = -1;
  Reflectance planes_;
};

class ImageFootage : public Footage {
 public:
  explicit ImageFootage(std::function<std::shared_ptr<const Image>(Time)> frame_at)
      : frame_at_(std::move(frame_at)) {}

  std::int64_t show(Time when) override {
    if (auto image = frame_at_(when); image != image_) image_ = std::move(image), ++images_shown_;
    return images_shown_;
  }

  Shape shape() const override { return {image_->width, image_->height, image_->pixel_aspect}; }

  void read_row(int y, const std::array<std::int16_t*, 3>& out) const override {
    const std::int16_t* linear = linear_light().data();
    const std::uint16_t* sample = &image_->samples[std::size_t{3} * y * image_->width];
    for (int x = 0; x < image_->width; ++x) {
      for (std::int16_t* colour : out) colour[x] = linear[*sample++];
    }
  }

 private:
  std::function<std::shared_ptr<const Image>(Time)> frame_at_;
  std::shared_ptr<const Image> image_;
  std::int64_t images_shown_ = 0;
};

}  // namespace

double srgb_to_linear(double value) {
  return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
}

const std::vector<std::int16_t>& linear_light() {
  static const std::vector<std::int16_t> table = [] {
    std::vector<std::int16_t> values(1 << 16);
    for (std::size_t n = 0; n < values.size(); ++n) {
      values[n] = static_cast<std::int16_t>(
          std::lround(65535 * srgb_to_linear(static_cast<double>(n) / 65535)) - 32768);
    }
    return values;
  }();
  return table;
}

Reflectance fit_to_canvas(const Image& image, const Canvas& canvas) {
  ImageFootage footage([&](Time) { return std::shared_ptr<const Image>(&image, [](auto*) {}); });
  footage.show({});
  Fitter fitter(footage.shape(), canvas);
  Reflectance planes;
  planes.fill({canvas.width, canvas.height});
  for (int y = 0; y < canvas.height; ++y) fitter.draw(footage, y, planes);
  return planes;
}

SceneMaker scene_of_footage(std::shared_ptr<Footage> footage) {
  return [footage = std::move(footage)](const Canvas& canvas) {
    return std::make_unique<FootageScene>(footage, canvas);
  };
}

SceneMaker scene_of_images(std::function<std::shared_ptr<const Image>(Time)> frame_at) {
  return [frame_at = std::move(frame_at)](const Canvas& canvas) {
    return std::make_unique<FootageScene>(std::make_shared<ImageFootage>(frame_at), canvas);
  };
}

}  // namespace camsim::imaging
