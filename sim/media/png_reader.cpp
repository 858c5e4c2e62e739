#include <png.h>

#include <cstring>

#include "sim/base/error.hpp"
#include "sim/media/images.hpp"

namespace camsim::media {
namespace {

// libpng is built with unwind tables, so an exception may pass through it in place of longjmp.
[[noreturn]] void on_png_error(png_structp /*png*/, png_const_charp message) {
  fail("the PNG is damaged: {}", message);
}

void supply_png_bytes(png_structp png, png_bytep out, std::size_t count) {
  std::string_view& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
  if (count > rest.size()) fail("the PNG is truncated");
  std::memcpy(out, rest.data(), count);
  rest.remove_prefix(count);
}

struct PngDecoder {
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, on_png_error,
                                           [](png_structp, png_const_charp) {});
  png_infop info = png_create_info_struct(png);

  ~PngDecoder() { png_destroy_read_struct(&png, &info, nullptr); }
};

}  // namespace

StoredImage decode_png(std::string_view bytes) {
  const PngDecoder decoder;
  png_structp png = decoder.png;
  png_set_read_fn(png, &bytes, supply_png_bytes);
  png_read_info(png, decoder.info);
  check_image_size(png_get_image_width(png, decoder.info), png_get_image_height(png, decoder.info));
  StoredImage stored{{static_cast<int>(png_get_image_width(png, decoder.info)),
                      static_cast<int>(png_get_image_height(png, decoder.info))}};
  imaging::Image& image = stored.image;

  png_set_alpha_mode(png, PNG_ALPHA_PNG, PNG_DEFAULT_sRGB);
  png_set_expand_16(png);
  png_set_gray_to_rgb(png);
  png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
  if (std::endian::native == std::endian::little) png_set_swap(png);
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, decoder.info);

  // The buffer grows with the data, so that a header alone cannot claim a gigabyte.
  const std::size_t row_size = 4 * static_cast<std::size_t>(image.width);
  for (int pass = 0; pass < passes; ++pass) {
    for (int y = 0; y < image.height; ++y) {
      if (pass == 0) image.samples.resize((y + 1) * row_size);
      png_read_row(png, reinterpret_cast<png_bytep>(&image.samples[y * row_size]), nullptr);
    }
  }
  png_read_end(png, decoder.info);

  const std::size_t pixels = image.samples.size() / 4;
  for (std::size_t n = 0; n < pixels; ++n) {
    const std::uint32_t alpha = image.samples[4 * n + 3];
    for (int c = 0; c < 3; ++c)
      image.samples[3 * n + c] = over_mid_grey(image.samples[4 * n + c], alpha);
  }
  image.samples.resize(3 * pixels);

  png_uint_32 size = 0;
  png_bytep exif = nullptr;
  if (png_get_eXIf_1(png, decoder.info, &size, &exif) != 0) stored.exif.assign(exif, exif + size);
  return stored;
}

}  // namespace camsim::media
