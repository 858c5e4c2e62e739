#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

#include "sim/base/error.hpp"
#include "sim/media/images.hpp"

namespace camsim::media {
namespace {

enum BmpCompression {
  bmp_plain = 0,
  bmp_rle8 = 1,
  bmp_rle4 = 2,
  bmp_masks = 3,
  bmp_rgba_masks = 6
};

using BmpColour = std::array<std::uint16_t, 3>;

class BmpDecoder {
 public:
  explicit BmpDecoder(std::string_view bytes) : bytes_(bytes) {
    read_header();
    bits_ <= 8 ? read_palette() : read_masks();
  }

  imaging::Image decode() {
    if (compression_ == bmp_rle8 || compression_ == bmp_rle4) {
      read_runs();
    } else {
      read_rows();
    }
    return std::move(image_);
  }

 private:
  static constexpr std::size_t file_header_size = 14;
  static constexpr std::size_t os2_header_size = 12;

  std::uint32_t number(std::size_t at, std::size_t size) const {
    if (at + size > bytes_.size()) fail("the BMP is truncated");
    std::uint32_t value = 0;
    while (size-- > 0) value = value << 8 | static_cast<unsigned char>(bytes_[at + size]);
    return value;
  }

  void read_header() {
    pixels_at_ = number(10, 4);
    header_size_ = number(14, 4);
    const bool os2 = header_size_ == os2_header_size;
    if (!os2 && (header_size_ < 40 || header_size_ > 124))
      fail("the BMP is damaged: no header has {} bytes", header_size_);
    if (pixels_at_ < file_header_size + header_size_)
      fail("the BMP is damaged: its pixels start inside its header");
    if (pixels_at_ > bytes_.size()) fail("the BMP is truncated");

    const std::int64_t width = static_cast<std::int32_t>(os2 ? number(18, 2) : number(18, 4));
    const std::int64_t height = static_cast<std::int32_t>(os2 ? number(20, 2) : number(22, 4));
    check_image_size(width, std::abs(height));
    image_ = {static_cast<int>(width), static_cast<int>(std::abs(height))};
    top_first_ = height < 0;

    bits_ = number(os2 ? 24 : 28, 2);
    compression_ = os2 ? 0 : number(30, 4);
    const bool known = compression_ == bmp_plain
                           ? bits_ == 24 || (bits_ <= 32 && std::has_single_bit(bits_))
                       : compression_ == bmp_rle8 ? bits_ == 8
                       : compression_ == bmp_rle4 ? bits_ == 4
                                                  : has_masks() && (bits_ == 16 || bits_ == 32);
    if (!known) fail("cannot read a BMP of {} bits with compression {}", bits_, compression_);
  }

  bool has_masks() const { return compression_ == bmp_masks || compression_ == bmp_rgba_masks; }

  void read_palette() {
    const bool os2 = header_size_ == os2_header_size;
    const std::size_t first = file_header_size + header_size_;
    const std::size_t entry_size = os2 ? 3 : 4;
    std::size_t count = std::min(std::size_t{1} << bits_, (pixels_at_ - first) / entry_size);
    if (!os2 && number(46, 4) != 0) count = std::min<std::size_t>(count, number(46, 4));
    for (std::size_t n = 0; n < count; ++n) {
      BmpColour& colour = palette_.emplace_back();
      for (int c = 0; c < 3; ++c) colour[c] = number(first + n * entry_size + 2 - c, 1) * 257;
    }
  }

  void read_masks() {
    masks_ = {0xFF'0000, 0xFF00, 0xFF, bits_ == 32 ? 0xFF00'0000 : 0};
    if (bits_ == 16) masks_ = {0x7C00, 0x3E0, 0x1F, 0};
    if (!has_masks()) return;
    const bool with_alpha = header_size_ >= 56 || compression_ == bmp_rgba_masks;
    masks_ = {number(54, 4), number(58, 4), number(62, 4), with_alpha ? number(66, 4) : 0};
    if (masks_[0] == 0 || masks_[1] == 0 || masks_[2] == 0)
      fail("the BMP is damaged: a colour has no bits");
  }

  std::size_t pixel_count() const { return static_cast<std::size_t>(image_.width) * image_.height; }

  /// `row` counts in the order of the file.
  void put(int x, int row, const BmpColour& colour) {
    const std::size_t y = top_first_ ? row : image_.height - 1 - row;
    std::ranges::copy(colour, &image_.samples[3 * (y * image_.width + x)]);
  }

  const BmpColour& from_palette(unsigned index) const {
    if (index >= palette_.size())
      fail("the BMP is damaged: it uses colour {} of a palette of {}", index, palette_.size());
    return palette_[index];
  }

  BmpColour from_masks(std::uint32_t pixel) const {
    const auto channel = [&](std::uint32_t mask) {
      return static_cast<std::uint16_t>((std::uint64_t{pixel & mask} * 0xFFFF + mask / 2) / mask);
    };
    const std::uint16_t alpha = masks_[3] != 0 ? channel(masks_[3]) : 0xFFFF;
    BmpColour colour{};
    for (int c = 0; c < 3; ++c) colour[c] = over_mid_grey(channel(masks_[c]), alpha);
    return colour;
  }

  /// Of the row of pixels that starts at this byte.
  std::uint32_t pixel_at(std::size_t start, std::size_t x) const {
    const std::size_t at = start + x * bits_ / 8;
    if (bits_ >= 8) return number(at, bits_ / 8);
    return number(at, 1) >> (8 - bits_ - x * bits_ % 8) & ((1U << bits_) - 1);
  }

  void read_rows() {
    const std::size_t row_bits = static_cast<std::size_t>(image_.width) * bits_;
    const std::size_t stride = (row_bits + 31) / 32 * 4;
    if (pixels_at_ + stride * (image_.height - 1) + (row_bits + 7) / 8 > bytes_.size())
      fail("the BMP is truncated");
    const auto each_pixel = [&](auto take) {
      for (int row = 0; row < image_.height; ++row) {
        for (int x = 0; x < image_.width; ++x) take(x, row, pixel_at(pixels_at_ + row * stride, x));
      }
    };

    // Some programs put alpha in the spare bits, and others leave them all 0.
    std::uint32_t bits_used = 0;
    if (masks_[3] != 0) each_pixel([&](int, int, std::uint32_t pixel) { bits_used |= pixel; });
    if ((bits_used & masks_[3]) == 0) masks_[3] = 0;

    image_.samples.resize(3 * pixel_count());
    each_pixel([&](int x, int row, std::uint32_t pixel) {
      put(x, row, bits_ <= 8 ? from_palette(pixel) : from_masks(pixel));
    });
  }

  void read_runs() {
    // Two bytes give 255 pixels at most, and a header alone must not claim a gigabyte.
    constexpr std::size_t most_skipped = 1 << 22;
    if (pixel_count() > 128 * (bytes_.size() - pixels_at_) + most_skipped)
      fail("the BMP is truncated");
    image_.samples.assign(3 * pixel_count(), over_mid_grey(0, 0));

    enum Escape { end_of_row, end_of_picture, jump };
    int x = 0, row = 0;
    // Encoders pad a row, so what runs past its end is dropped.
    const auto emit = [&](std::uint32_t index) {
      if (x < image_.width) put(x++, row, from_palette(index));
    };
    for (std::size_t at = pixels_at_; row < image_.height;) {
      const std::size_t count = number(at, 1), code = number(at + 1, 1);
      at += 2;
      if (count > 0) {
        for (std::size_t n = 0; n < count; ++n) emit(pixel_at(at - 1, n % (8 / bits_)));
      } else if (code == end_of_row) {
        x = 0;
        ++row;
      } else if (code == end_of_picture) {
        return;
      } else if (code == jump) {
        x = std::min(x + static_cast<int>(number(at, 1)), image_.width);
        row += static_cast<int>(number(at + 1, 1));
        at += 2;
      } else {
        for (std::size_t n = 0; n < code; ++n) emit(pixel_at(at, n));
        at += (code * bits_ + 15) / 16 * 2;
      }
    }
  }

  std::string_view bytes_;
  std::size_t pixels_at_ = 0;
  std::size_t header_size_ = 0;
  std::uint32_t bits_ = 0;
  std::uint32_t compression_ = bmp_plain;
  bool top_first_ = false;
  std::vector<BmpColour> palette_;
  std::array<std::uint32_t, 4> masks_{};  // Red, green, blue and alpha.
  imaging::Image image_;
};

}  // namespace

StoredImage decode_bmp(std::string_view bytes) { return {BmpDecoder(bytes).decode()}; }

}  // namespace camsim::media
