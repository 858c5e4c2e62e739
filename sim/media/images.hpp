// PNG and JPEG files as people have them.
#pragma once

#include "models/imaging/scene.hpp"
#include "sim/base/files.hpp"

namespace camsim::media {

inline constexpr std::size_t largest_image_file = 512 << 20;
inline constexpr std::int64_t most_image_pixels = 120'000'000;

/// Upright, as its EXIF data says; what is transparent shows a mid grey behind it.
imaging::Image decode_image(std::string_view bytes);
imaging::Image load_image(const Path& path);

/// What the two decoders give.
struct StoredImage {
  imaging::Image image;
  std::string exif;  ///< From its TIFF header on.
};

StoredImage decode_png(std::string_view bytes);
StoredImage decode_jpeg(std::string_view bytes);
void check_image_size(std::int64_t width, std::int64_t height);

}  // namespace camsim::media
