#include "sim/media/images.hpp"

#include "sim/base/error.hpp"

namespace camsim::media {
namespace {

/// 1 to 8; 1 also where the data has none, or is damaged.
unsigned exif_orientation(std::string_view tiff) {
  constexpr unsigned orientation_tag = 0x112;
  constexpr std::size_t entry_size = 12;
  const auto number = [&](std::size_t at, std::size_t size) {
    unsigned value = 0;
    for (std::size_t n = 0; n < size && at + size <= tiff.size(); ++n) {
      value =
          value << 8 | static_cast<unsigned char>(tiff[at + (tiff[0] == 'M' ? n : size - 1 - n)]);
    }
    return value;
  };
  const std::size_t directory = number(4, 4);
  for (std::size_t n = 0; n < number(directory, 2); ++n) {
    const std::size_t entry = directory + 2 + n * entry_size;
    if (number(entry, 2) == orientation_tag && number(entry + 8, 2) - 1 < 8)
      return number(entry + 8, 2);
  }
  return 1;
}

imaging::Image turn_upright(imaging::Image stored, unsigned orientation) {
  if (orientation == 1) return stored;
  const bool transposed = orientation >= 5;
  const bool from_right =
      orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool from_bottom =
      orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  imaging::Image upright{transposed ? stored.height : stored.width,
                         transposed ? stored.width : stored.height};
  upright.samples.reserve(stored.samples.size());
  for (int y = 0; y < upright.height; ++y) {
    for (int x = 0; x < upright.width; ++x) {
      const int column = transposed ? y : x;
      const int row = transposed ? x : y;
      const std::size_t at =
          static_cast<std::size_t>(from_bottom ? stored.height - 1 - row : row) * stored.width +
          (from_right ? stored.width - 1 - column : column);
      for (int channel = 0; channel < 3; ++channel)
        upright.samples.push_back(stored.samples[3 * at + channel]);
    }
  }
  return upright;
}

using Decoder = StoredImage (*)(std::string_view);

Decoder decoder_for(std::string_view bytes) {
  if (bytes.starts_with("\x89PNG")) return decode_png;
  if (bytes.starts_with("\xFF\xD8")) return decode_jpeg;
  if (bytes.starts_with("BM")) return decode_bmp;
  return starts_like_pnm(bytes) ? decode_pnm : nullptr;
}

}  // namespace

bool starts_like_image(std::string_view bytes) { return decoder_for(bytes) != nullptr; }

void check_image_size(std::int64_t width, std::int64_t height) {
  constexpr int longest_side = 65'535;
  if (width < 1 || height < 1) fail("a picture of {}x{} has no pixels", width, height);
  if (width > longest_side || height > longest_side || width * height > most_image_pixels) {
    fail("{}x{} is past the limit of {} pixels, and {} on a side", width, height, most_image_pixels,
         longest_side);
  }
}

imaging::Image decode_image(std::string_view bytes) {
  const Decoder decode = decoder_for(bytes);
  if (decode == nullptr) fail("not a PNG, JPEG, BMP or PNM picture");
  StoredImage stored = decode(bytes);
  return turn_upright(std::move(stored.image), exif_orientation(stored.exif));
}

imaging::Image load_image(const Path& path) {
  const std::string bytes = read_file(path, largest_image_file);
  return within(path.string(), [&] { return decode_image(bytes); });
}

}  // namespace camsim::media
