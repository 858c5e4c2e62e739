// PNG, JPEG, BMP and PNM files as people have them.
#pragma once

#include "models/imaging/scene/scene.hpp"
#include "sim/base/files.hpp"

namespace camsim::media {

inline constexpr std::size_t largest_image_file = 512 << 20;
inline constexpr std::int64_t most_image_pixels = 120'000'000;
/// So many bytes from the start of a file tell its format.
inline constexpr std::size_t image_signature_size = 32;

/// Whether these first bytes of a file are those of a format that `decode_image` reads.
bool starts_like_image(std::string_view bytes);

/// The picture in a file's bytes, turned upright as its EXIF data says. What is transparent shows a
/// mid grey behind it.
imaging::Image decode_image(std::string_view bytes);
imaging::Image load_image(const Path& path);

/// A picture as its file has it, before it is turned upright.
struct StoredImage {
  imaging::Image image;
  std::string exif;  ///< The EXIF data from its TIFF header on; empty if there is none.
};

StoredImage decode_png(std::string_view bytes);
StoredImage decode_jpeg(std::string_view bytes);
StoredImage decode_bmp(std::string_view bytes);
StoredImage decode_pnm(std::string_view bytes);
bool starts_like_pnm(std::string_view bytes);

/// Fails if a picture of this size has no pixels, or too many.
void check_image_size(std::int64_t width, std::int64_t height);

/// A sample of opacity `alpha` in front of mid grey. Both, and the result, have 16 bits.
constexpr std::uint16_t over_mid_grey(std::uint32_t sample, std::uint32_t alpha) {
  constexpr std::uint32_t mid_grey = 30'235;
  return static_cast<std::uint16_t>((sample * alpha + mid_grey * (0xFFFF - alpha)) / 0xFFFF);
}

}  // namespace camsim::media
