#include "sim/media/raw_frame.hpp"

#include <algorithm>
#include <cmath>

#include "models/imaging/kernels/kernels.hpp"
#include "models/imaging/output/bt656.hpp"
#include "sim/media/square_pixels.hpp"

namespace camsim::media {
namespace {

imaging::Plane<Byte> fitted_plane(const imaging::Plane<Byte>& plane, double shrink, int width,
                                  int height, Byte border) {
  imaging::Plane<Byte> result(width, height, border);
  const auto source = [shrink](int at, int size, int source_size) {
    return static_cast<int>(std::floor((at - size / 2.0 + 0.5) * shrink + source_size / 2.0));
  };
  for (int y = 0; y < height; ++y) {
    const int row = source(y, height, plane.height);
    for (int x = 0; x < width && row >= 0 && row < plane.height; ++x) {
      const int column = source(x, width, plane.width);
      if (column >= 0 && column < plane.width) result[y][x] = plane[row][column];
    }
  }
  return result;
}

/// The middle of a picture, from an even row and column, so that fields and chroma stay in step.
class Cutout {
 public:
  Cutout(const imaging::Picture& picture, const RawLayout& layout)
      : picture_(picture),
        left_((picture.y.width - layout.width) / 4 * 2),
        top_((picture.y.height - layout.height) / 4 * 2),
        colourless_(layout.width / 2, imaging::blank_chroma) {}

  const Byte* luma(int row) const { return picture_.y[top_ + row] + left_; }
  const Byte* chroma(bool red, int row) const {
    const imaging::Plane<Byte>& plane = red ? picture_.cr : picture_.cb;
    return plane.values.empty() ? colourless_.data() : plane[top_ + row] + left_ / 2;
  }

 private:
  const imaging::Picture& picture_;
  int left_;
  int top_;
  Bytes colourless_;
};

// In two steps, each of which is one vector instruction.
void interleave(const Cutout& from, const RawLayout& layout, Byte* out) {
  Bytes chroma(layout.width);
  for (int row = 0; row < layout.height; ++row, out += layout.line_bytes()) {
    imaging::zip_bytes(from.chroma(false, row), from.chroma(true, row), layout.width / 2,
                       chroma.data());
    layout.order == RawLayout::Order::yuyv
        ? imaging::zip_bytes(from.luma(row), chroma.data(), layout.width, out)
        : imaging::zip_bytes(chroma.data(), from.luma(row), layout.width, out);
  }
}

/// In an interlaced picture, a row of chroma serves two lines of one field.
void halve_chroma(const Cutout& from, const RawLayout& layout, bool interlaced, Byte* out) {
  for (const bool red : {false, true}) {
    for (int row = 0; row < layout.height / 2; ++row, out += layout.width / 2) {
      const int first = interlaced ? 2 * row - row % 2 : 2 * row;
      const int second = first + (interlaced ? 2 : 1);
      imaging::average_bytes(from.chroma(red, first),
                             from.chroma(red, second < layout.height ? second : first),
                             layout.width / 2, out);
    }
  }
}

}  // namespace

imaging::Picture fitted(const imaging::Picture& picture, int width, int height) {
  const double shrink =
      std::max({1.0, 1.0 * picture.y.width / width, 1.0 * picture.y.height / height});
  imaging::Picture result{picture.coding, picture.rate, picture.interlaced, picture.pixel_aspect,
                          picture.start};
  result.y = fitted_plane(picture.y, shrink, width, height, imaging::blank_luma);
  result.cb = fitted_plane(picture.cb, shrink, width / 2, height, imaging::blank_chroma);
  result.cr = fitted_plane(picture.cr, shrink, width / 2, height, imaging::blank_chroma);
  return result;
}

void pack(const imaging::Picture& picture, const RawLayout& layout, Byte* out) {
  imaging::Picture changed;
  const imaging::Picture* source = &picture;
  if (layout.square) source = &(changed = with_square_pixels(picture));
  const int spare_columns = source->y.width - layout.width;
  const int spare_rows = source->y.height - layout.height;
  if (spare_columns < 0 || spare_rows < 0 || (!layout.square && spare_columns + spare_rows > 1))
    source = &(changed = fitted(*source, layout.width, layout.height));

  const Cutout from(*source, layout);
  if (layout.order <= RawLayout::Order::uyvy) return interleave(from, layout, out);
  for (int row = 0; row < layout.height; ++row)
    out = std::copy_n(from.luma(row), layout.width, out);
  if (layout.order == RawLayout::Order::planar_420)
    halve_chroma(from, layout, picture.interlaced, out);
}

}  // namespace camsim::media
