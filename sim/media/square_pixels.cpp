#include "sim/media/square_pixels.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace camsim::media {
namespace {

double catmull_rom(double distance) {
  const double d = std::abs(distance);
  if (d >= 2) return 0;
  return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((2.5 - 0.5 * d) * d - 4) * d + 2;
}

imaging::Plane<Byte> stretched(const imaging::Plane<Byte>& plane, int width) {
  if (plane.values.empty()) return {};
  imaging::Plane<Byte> result(width, plane.height);
  const double step = 1.0 * plane.width / width;
  const double reach = std::max(step, 1.0);  // Shrinking has to average.
  struct Filter {
    int first;
    std::vector<double> weights = {};
    double total = 0;
  };
  std::vector<Filter> filters;
  for (int x = 0; x < width; ++x) {
    const double centre = (x + 0.5) * step - 0.5;
    Filter& filter =
        filters.emplace_back(Filter{std::max(static_cast<int>(std::ceil(centre - 2 * reach)), 0)});
    const int last = std::min(static_cast<int>(centre + 2 * reach), plane.width - 1);
    for (int at = filter.first; at <= last; ++at)
      filter.total += filter.weights.emplace_back(catmull_rom((at - centre) / reach));
  }
  std::vector<double> line;
  for (int y = 0; y < plane.height; ++y) {
    line.assign(plane[y], plane[y] + plane.width);
    Byte* out = result[y];
    for (const auto& [first, weights, total] : filters) {
      const double sum = std::inner_product(weights.begin(), weights.end(), &line[first], 0.0);
      *out++ = static_cast<Byte>(std::clamp(sum / total + 0.5, 0.0, 255.0));
    }
  }
  return result;
}

}  // namespace

imaging::Picture with_square_pixels(const imaging::Picture& picture) {
  const auto [wide, tall] = picture.pixel_aspect;
  imaging::Picture square = picture;
  if (wide == tall) return square;
  const auto pairs = static_cast<int>(std::lround(0.5 * picture.y.width * wide / tall));
  square.pixel_aspect = {1, 1};
  square.y = stretched(picture.y, 2 * pairs);
  square.cb = stretched(picture.cb, pairs);
  square.cr = stretched(picture.cr, pairs);
  return square;
}

}  // namespace camsim::media
