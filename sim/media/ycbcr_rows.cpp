#include "sim/media/ycbcr_rows.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/imaging/footage.hpp"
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
/// are looked up whole. Green depends on three, and is the sum of a term for each.
class EightBitTables {
 public:
  explicit EightBitTables(bool full_range) : green_(3 << 16) {
    const std::vector<std::int16_t>& linear = imaging::linear_light();
    const auto fixed = [](double srgb) {
      return static_cast<std::int64_t>(std::floor(srgb * 0x1p32));
    };
    const int black = full_range ? 0 : 16;
    for (int code = 0; code < 256; ++code) {
      for (int y = 0; y < 256; ++y) {
        const imaging::Rgb colour = srgb_of(y, code, code, full_range);
        red_[code][y] = light_of(linear.data(), colour[0]);
        blue_[code][y] = light_of(linear.data(), colour[2]);
      }
      green_of_y_[code] = fixed(srgb_of(code, 128, 128, full_range)[1]) + fixed(1 << 16);
      green_of_cb_[code] = fixed(srgb_of(black, code, 128, full_range)[1]);
      green_of_cr_[code] = fixed(srgb_of(black, 128, code, full_range)[1]);
    }
    for (int n = 0; n < std::ssize(green_); ++n) green_[n] = light_of(linear.data(), n - (1 << 16));
  }

  template <int Shift>
  void convert(const YcbcrRow& row, const std::array<std::int16_t*, 3>& out) const {
    std::int16_t *red = out[0], *green = out[1], *blue = out[2];
    const std::uint8_t *luma = row.y, *cb = row.cb, *cr = row.cr;
    const std::int16_t* greens = green_.data();
    const auto share_chroma = [&](std::size_t at, int count) {
      const std::int16_t *reds = red_[cr[at]], *blues = blue_[cb[at]];
      const std::int64_t start = green_of_cb_[cb[at]] + green_of_cr_[cr[at]];
#pragma GCC unroll 4
      for (int n = 0; n < count; ++n) {
        const std::size_t x = (at << Shift) + n;
        const std::size_t y = luma[x];
        red[x] = reds[y];
        green[x] = greens[(green_of_y_[y] + start) >> 32];
        blue[x] = blues[y];
      }
    };
    const std::size_t whole = row.width >> Shift;
    for (std::size_t at = 0; at < whole; ++at) share_chroma(at, 1 << Shift);
    if (const int rest = row.width % (1 << Shift); rest > 0) share_chroma(whole, rest);
  }

 private:
  std::int16_t red_[256][256];  // By Cr, and then by Y.
  std::int16_t blue_[256][256];
  std::int64_t green_of_y_[256], green_of_cb_[256], green_of_cr_[256];  // With 32 bits of fraction.
  std::vector<std::int16_t> green_;  // From a whole scale below black to one above white.
};

template <bool FullRange>
const EightBitTables& eight_bit_tables() {
  static const EightBitTables tables(FullRange);
  return tables;
}

}  // namespace

void to_linear_light(const YcbcrRow& row, const std::array<std::int16_t*, 3>& out) {
  if (row.bits == 8 && row.cb != nullptr) {
    const EightBitTables& tables =
        row.full_range ? eight_bit_tables<true>() : eight_bit_tables<false>();
    return row.chroma_shift == 0   ? tables.convert<0>(row, out)
           : row.chroma_shift == 1 ? tables.convert<1>(row, out)
                                   : tables.convert<2>(row, out);
  }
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

}  // namespace camsim::media
