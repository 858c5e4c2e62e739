#include "sim/media/ycbcr_rows.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <vector>

#include "models/imaging/scene/footage.hpp"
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
    }
    green_per_cb_ = fixed(srgb_of(black, 129, 128, full_range)[1]);
    green_per_cr_ = fixed(srgb_of(black, 128, 129, full_range)[1]);
    for (int n = 0; n < std::ssize(green_); ++n) green_[n] = light_of(linear.data(), n - (1 << 16));
  }

  template <int Shift>
  void convert(const YcbcrRow& row, const std::array<std::int16_t*, 3>& out) const {
    std::int16_t *red = out[0], *green = out[1], *blue = out[2];
    const std::uint8_t *luma = row.y, *cb = row.cb, *cr = row.cr;
    const std::int16_t* greens = green_.data();
    const std::int64_t per_cb = green_per_cb_, per_cr = green_per_cr_;
    // Loads and stores are what this waits for, so pixels that share their chroma are stored at
    // once.
    const auto share_chroma = [&](std::size_t at, int count) {
      const std::int64_t bluish = cb[at], reddish = cr[at];
      const std::int16_t *reds = red_[reddish], *blues = blue_[bluish];
      const std::int64_t start = (bluish - 128) * per_cb + (reddish - 128) * per_cr;
      std::uint64_t r = 0, g = 0, b = 0;
#pragma GCC unroll 4
      for (int n = 0; n < count; ++n) {
        const std::size_t y = luma[(at << Shift) + n];
        const auto placed = [n](std::uint16_t value) { return std::uint64_t{value} << 16 * n; };
        r |= placed(reds[y]);
        g |= placed(greens[(green_of_y_[y] + start) >> 32]);
        b |= placed(blues[y]);
      }
      static_assert(std::endian::native == std::endian::little);
      std::memcpy(red + (at << Shift), &r, 2 * count);
      std::memcpy(green + (at << Shift), &g, 2 * count);
      std::memcpy(blue + (at << Shift), &b, 2 * count);
    };
    const std::size_t whole = row.width >> Shift;
    for (std::size_t at = 0; at < whole; ++at) share_chroma(at, 1 << Shift);
    if (const int rest = row.width % (1 << Shift); rest > 0) share_chroma(whole, rest);
  }

 private:
  std::int16_t red_[256][256];  // By Cr, and then by Y.
  std::int16_t blue_[256][256];
  std::int64_t green_of_y_[256], green_per_cb_, green_per_cr_;  // With 32 bits of fraction.
  std::vector<std::int16_t> green_;  // From a whole scale below black to one above white.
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
  if (row.bits > 8 || row.cb == nullptr) return convert_by_equations(row, out);
  const EightBitTables& tables =
      row.full_range ? eight_bit_tables<true>() : eight_bit_tables<false>();
  row.chroma_shift == 0   ? tables.convert<0>(row, out)
  : row.chroma_shift == 1 ? tables.convert<1>(row, out)
                          : tables.convert<2>(row, out);
  if (row.full_range && std::memchr(row.cr, awkward_cr, chroma_width) != nullptr)
    convert_by_equations(row, out);
}

}  // namespace camsim::media
