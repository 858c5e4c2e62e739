#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <utility>

#include "models/imaging/scene.hpp"
#include "models/imaging/simd.hpp"

namespace camsim::imaging {
namespace {

constexpr int tap_bits = 12;

/// The source pixels that make one target pixel.
struct Taps {
  int first;
  std::vector<int> weights;
};

/// A triangle as wide as the larger of a source and a target pixel: it averages when shrinking
/// and interpolates when enlarging. `span` source pixels, from the middle, fill the target.
std::vector<Taps> resampling_taps(int source, double span, int target) {
  const double step = span / target;
  const double reach = std::max(step, 1.0);
  std::vector<Taps> all;
  for (int n = 0; n < target; ++n) {
    const double centre =
        std::clamp((source - span) / 2 + (n + 0.5) * step - 0.5, 0.0, source - 1.0);
    const int first = std::max(static_cast<int>(std::ceil(centre - reach)), 0);
    const int last = std::min(static_cast<int>(centre + reach), source - 1);
    const auto weight = [&](int at) { return 1 - std::abs(at - centre) / reach; };
    double total = 0;
    for (int at = first; at <= last; ++at) total += weight(at);
    // Rounding the running sum keeps the total exact.
    Taps& taps = all.emplace_back(Taps{first, {}});
    double sum = 0;
    for (int at = first, given = 0; at <= last; ++at) {
      sum += weight(at);
      taps.weights.push_back(static_cast<int>(std::lround(sum / total * (1 << tap_bits))) - given);
      given += taps.weights.back();
    }
  }
  return all;
}

const std::vector<std::uint16_t>& linear_table() {
  static const std::vector<std::uint16_t> table = [] {
    std::vector<std::uint16_t> values(1 << 16);
    for (std::size_t n = 0; n < values.size(); ++n) {
      values[n] = static_cast<std::uint16_t>(
          std::lround(65535 * srgb_to_linear(static_cast<double>(n) / 65535)));
    }
    return values;
  }();
  return table;
}

class ImageScene : public Scene {
 public:
  ImageScene(std::function<std::shared_ptr<const Image>(Time)> frame_at, const Canvas& canvas)
      : frame_at_(std::move(frame_at)), canvas_(canvas) {}

  SceneRow row(int y, Time when) override {
    show(when);
    return {planes_[0][y], planes_[1][y], planes_[2][y]};
  }

  std::int64_t revision(Time when) override {
    show(when);
    return images_shown_;
  }

 private:
  void show(Time when) {
    if (std::exchange(last_asked_, when) == when) return;
    if (auto image = frame_at_(when); image != shown_) {
      planes_ = fit_to_canvas(*image, canvas_);
      shown_ = std::move(image);
      ++images_shown_;
    }
  }

  std::function<std::shared_ptr<const Image>(Time)> frame_at_;
  Canvas canvas_;
  Time last_asked_ = never;
  std::shared_ptr<const Image> shown_;
  std::int64_t images_shown_ = 0;
  Reflectance planes_;
};

}  // namespace

double srgb_to_linear(double value) {
  return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
}

Reflectance fit_to_canvas(const Image& image, const Canvas& canvas) {
  const double wider = image.width * image.pixel_aspect / image.height / canvas.aspect;
  const auto columns =
      resampling_taps(image.width, image.width / std::max(wider, 1.0), canvas.width);
  const auto rows =
      resampling_taps(image.height, image.height * std::min(wider, 1.0), canvas.height);

  Reflectance planes;
  planes.fill({canvas.width, canvas.height});
  const int length = 3 * image.width;
  const std::uint16_t* linear = linear_table().data();
  std::vector<int> blended(length);
  for (int y = 0; y < canvas.height; ++y) {
    std::ranges::fill(blended, 0);
    const std::uint16_t* source = &image.samples[static_cast<std::size_t>(rows[y].first) * length];
    for (const int weight : rows[y].weights) {
      for_each_pixel(length,
                     [=, sum = blended.data()](int n) { sum[n] += weight * linear[source[n]]; });
      source += length;
    }
    for (int x = 0; x < canvas.width; ++x) {
      std::array<int, 3> sum{};
      const int* pixel = &blended[3 * columns[x].first];
      for (const int weight : columns[x].weights) {
        for (int& channel : sum) channel += weight * (*pixel++ >> tap_bits);
      }
      for (int c = 0; c < 3; ++c)
        planes[c][y][x] = static_cast<std::uint16_t>(scale_down(sum[c], tap_bits + 4));
    }
  }
  return planes;
}

SceneMaker scene_of_images(std::function<std::shared_ptr<const Image>(Time)> frame_at) {
  return [frame_at = std::move(frame_at)](const Canvas& canvas) {
    return std::make_unique<ImageScene>(frame_at, canvas);
  };
}

}  // namespace camsim::imaging
