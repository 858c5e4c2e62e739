#include <cstdio>  // jpeglib.h needs this first.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include "sim/base/error.hpp"
#include "sim/media/images.hpp"

namespace camsim::media {
namespace {

[[noreturn]] void on_jpeg_error(j_common_ptr jpeg) {
  char message[JMSG_LENGTH_MAX];
  jpeg->err->format_message(jpeg, message);
  fail("the JPEG is damaged: {}", message);
}

struct JpegDecoder {
  jpeg_error_mgr errors{};
  jpeg_decompress_struct jpeg{};

  JpegDecoder() {
    jpeg.err = jpeg_std_error(&errors);
    errors.error_exit = on_jpeg_error;
    // The library would fill the rest of a short file with grey.
    errors.emit_message = [](j_common_ptr common, int level) {
      if (level < 0 && common->err->msg_code == JWRN_JPEG_EOF) fail("the JPEG is truncated");
    };
    jpeg_create_decompress(&jpeg);
  }
  ~JpegDecoder() { jpeg_destroy_decompress(&jpeg); }
};

}  // namespace

StoredImage decode_jpeg(std::string_view bytes) {
  constexpr std::string_view exif_mark("Exif\0\0", 6);
  constexpr unsigned ample_side = 2048;
  JpegDecoder decoder;
  jpeg_decompress_struct& jpeg = decoder.jpeg;
  jpeg_mem_src(&jpeg, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xFFFF);
  jpeg_read_header(&jpeg, TRUE);
  check_image_size(jpeg.image_width, jpeg.image_height);

  StoredImage stored;
  for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const std::string_view data(reinterpret_cast<const char*>(marker->data), marker->data_length);
    if (data.starts_with(exif_mark)) stored.exif = data.substr(exif_mark.size());
  }

  const bool inks = jpeg.num_components == 4;
  jpeg.out_color_space = inks ? JCS_CMYK : JCS_RGB;
  while (jpeg.scale_denom < 8 &&
         std::min(jpeg.image_width, jpeg.image_height) / jpeg.scale_denom >= 2 * ample_side) {
    jpeg.scale_denom *= 2;
  }
  jpeg_start_decompress(&jpeg);
  imaging::Image& image =
      stored.image = {static_cast<int>(jpeg.output_width), static_cast<int>(jpeg.output_height)};
  std::vector<JSAMPLE> row(static_cast<std::size_t>(image.width) * jpeg.output_components);
  while (jpeg.output_scanline < jpeg.output_height) {
    JSAMPROW start = row.data();
    jpeg_read_scanlines(&jpeg, &start, 1);
    for (std::size_t at = 0; at < row.size(); at += jpeg.output_components) {
      // CMYK is stored inverted, as Adobe's programs write it.
      const unsigned paper = inks ? row[at + 3] : 255;
      for (int c = 0; c < 3; ++c) image.samples.push_back(row[at + c] * paper * 257 / 255);
    }
  }
  return stored;
}

}  // namespace camsim::media
