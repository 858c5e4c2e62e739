#include "sim/media/ycbcr_rows.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "models/imaging/scene/footage.hpp"
#include "models/imaging/scene/scene_kernels.hpp"
#include "sim/media/colour.hpp"

namespace camsim::media {
namespace {

/// From codes on the scale of eight bits, to sRGB on the scale of 16, and not clipped.
imaging::Rgb srgb_of(double y, double cb, double cr, bool full_range) {
  const double chroma_scale = 1.0 / (full_range ? 255 : 224);
  imaging::Rgb colour =
      to_rgb((y - (full_range ? 0 : 16)) * (1.0 / (full_range ? 255 : 219)),
             (cb - 128) * chroma_scale * blue_span, (cr - 128) * chroma_scale * red_span);
  for (double& channel : colour) channel *= 65535;
  return colour;
}

std::int16_t light_of(const std::int16_t* linear, double srgb) {
  return linear[static_cast<int>(std::clamp(srgb, 0.0, 65535.0))];
}

/// For eight bits, and with the very results of `srgb_of`. Red and blue depend on two codes, and
/// are looked up whole. Green depends on three, and is worked out in fixed point.
class EightBitTables {
 public:
  explicit EightBitTables(bool full_range) : full_range_(full_range) {
    const std::int16_t* linear = imaging::linear_light().data();
    for (int code = 0; code < 256; ++code) {
      for (int y = 0; y < 256; ++y) {
        const imaging::Rgb colour = srgb_of(y, code, code, full_range);
        red_[256 * code + y] = light_of(linear, colour[0]);
        blue_[256 * code + y] = light_of(linear, colour[2]);
      }
    }
    const int black = full_range ? 0 : 16;
    const auto weight = [=](int y, int cb, int cr) {
      return std::llround(std::ldexp(srgb_of(black + y, 128 + cb, 128 + cr, full_range)[1],
                                     imaging::GreenMix::bits));
    };
    green_ = {weight(1, 0, 0), weight(0, 1, 0), weight(0, 0, 1)};
    constexpr int rounding_of_weights = 64;  // Must not take a whole number down.
    green_.offset = rounding_of_weights - black * green_.y - 128 * (green_.cb + green_.cr);
  }

  void convert(const imaging::YcbcrCodes& codes, int width,
               const std::array<std::int16_t*, 3>& out) const {
    index_colours(codes, green_, width, out);
    const std::int16_t* tables[] = {red_, imaging::linear_light().data(), blue_};
    for (int c = 0; c < 3; ++c) imaging::look_up_around(out[c], tables[c], width, out[c]);
    // Here every grey is a whole number, which floating point sometimes just fails to reach.
    if (full_range_) copy_greys(codes, out[0], width, out[1]);
  }

 private:
  bool full_range_;
  std::int16_t red_[1 << 16];  // By Cr, and then by Y.
  std::int16_t blue_[1 << 16];
  imaging::GreenMix green_{};
};

template <bool FullRange>
const EightBitTables& eight_bit_tables() {
  static const EightBitTables tables(FullRange);
  return tables;
}

void convert_by_equations(const YcbcrRow& row, const std::array<std::int16_t*, 3>& out) {
  const std::int16_t* linear = imaging::linear_light().data();
  const double to_eight_bits = 1.0 / (1 << (row.bits - 8));
  const auto code = [&](const std::uint8_t* line, int at) -> double {
    if (line == nullptr) return 128;
    return row.bits > 8 ? (line[2 * at] | line[2 * at + 1] << 8) * to_eight_bits : line[at];
  };
  for (int x = 0; x < row.width; ++x) {
    const int at = x >> row.chroma_shift;
    const imaging::Rgb colour =
        srgb_of(code(row.y, x), code(row.cb, at), code(row.cr, at), row.full_range);
    for (int c = 0; c < 3; ++c) out[c][x] = light_of(linear, colour[c]);
  }
}

}  // namespace

void to_linear_light(const YcbcrRow& row, const std::array<std::int16_t*, 3>& out) {
  // One hue of the full range has greens that are whole numbers, which the tables round otherwise.
  constexpr int awkward_cr = 28;
  const int chroma_width = -(-row.width >> row.chroma_shift);
  if (row.bits > 8 || row.cb == nullptr ||
      (row.full_range && std::memchr(row.cr, awkward_cr, chroma_width) != nullptr))
    return convert_by_equations(row, out);
  const EightBitTables& tables =
      row.full_range ? eight_bit_tables<true>() : eight_bit_tables<false>();
  if (row.chroma_shift < 2)
    return tables.convert({row.y, row.cb, row.cr, row.chroma_shift == 1}, row.width, out);
  imaging::Plane<std::uint8_t> doubled(2 * chroma_width, 2);
  imaging::zip_bytes(row.cb, row.cb, chroma_width, doubled[0]);
  imaging::zip_bytes(row.cr, row.cr, chroma_width, doubled[1]);
  tables.convert({row.y, doubled[0], doubled[1], true}, row.width, out);
}

}  // namespace camsim::media
