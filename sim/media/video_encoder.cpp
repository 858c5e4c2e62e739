#include "sim/media/video_encoder.hpp"

#include <png.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/imaging/output/bt656.hpp"
#include "models/imaging/output/sensor_frame.hpp"
#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/media/colour.hpp"
#include "sim/media/raw_frame.hpp"
#include "sim/media/y4m_reader.hpp"

namespace camsim::media {

using imaging::Picture;

namespace {

const std::vector<std::string> video_formats{"png",    "y4m",  "bt656", "cvbs",
                                             "chroma", "fits", "tiff",  "pgm"};

template <typename Value>
void append_raw(const std::vector<Value>& values, std::string& out) {
  out.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value));
}

void require_pixels(const Picture& picture) {
  if (picture.y.values.empty()) fail("the camera's output window is empty");
}

const imaging::SensorFrame& codes_of(const Picture& picture) {
  if (!picture.codes) fail("only a lone sensor has raw frames for FITS, TIFF and PGM");
  return *picture.codes;
}

/// Readers scale the codes by the file's largest value, so that is the same for every converter.
void append_pgm(const imaging::SensorFrame& frame, std::string& out) {
  out += fmt::format("P5\n{} {}\n65535\n", frame.codes.width, frame.codes.height);
  for (const std::uint16_t code : frame.codes.values)
    out.append({static_cast<char>(code >> 8), static_cast<char>(code & 0xFF)});
}

[[noreturn]] void on_png_write_error(png_structp /*png*/, png_const_charp message) {
  fail("cannot make a PNG: {}", message);
}

void append_png_bytes(png_structp png, png_bytep bytes, std::size_t count) {
  static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<char*>(bytes), count);
}

struct PngEncoder {
  png_structp png =
      png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, on_png_write_error, nullptr);
  png_infop info = png_create_info_struct(png);

  ~PngEncoder() { png_destroy_write_struct(&png, &info); }
};

}  // namespace

Pixels to_pixels(const Picture& picture) {
  const bool colour = picture.coding != Picture::Coding::grey;
  const CodeScale scale = scale_of(picture.coding);
  Pixels pixels{picture.y.width, picture.y.height, colour ? 3 : 1, {}};
  pixels.samples.reserve(picture.y.values.size() * pixels.channels);
  for (std::size_t n = 0; n < picture.y.values.size(); ++n) {
    const double luma = (picture.y.values[n] - scale.black) / scale.luma_steps;
    const imaging::Rgb rgb = colour ? to_rgb(luma, (picture.cb.values[n / 2] - 128) * scale.blue,
                                             (picture.cr.values[n / 2] - 128) * scale.red)
                                    : imaging::Rgb{luma};
    for (int c = 0; c < pixels.channels; ++c)
      pixels.samples.push_back(static_cast<Byte>(std::clamp(rgb[c] * 255 + 0.5, 0.0, 255.0)));
  }
  return pixels;
}

std::string to_png(const Picture& picture) {
  require_pixels(picture);
  const Pixels pixels = to_pixels(picture);
  const PngEncoder encoder;
  png_structp png = encoder.png;
  std::string bytes;
  png_set_write_fn(png, &bytes, append_png_bytes, [](png_structp) {});
  png_set_IHDR(png, encoder.info, pixels.width, pixels.height, 8,
               pixels.channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_set_sRGB(png, encoder.info, PNG_sRGB_INTENT_PERCEPTUAL);
  // PNG counts the pixels in a unit of length, so wide ones are fewer across than down.
  const auto [wide, tall] = picture.pixel_aspect;
  png_set_pHYs(png, encoder.info, tall, wide, PNG_RESOLUTION_UNKNOWN);
  png_write_info(png, encoder.info);
  const std::size_t row_size = static_cast<std::size_t>(pixels.width) * pixels.channels;
  for (int y = 0; y < pixels.height; ++y) png_write_row(png, &pixels.samples[y * row_size]);
  png_write_end(png, nullptr);
  return bytes;
}

VideoEncoder::VideoEncoder(std::string_view format)
    : format_(static_cast<Format>(choose("format", format, video_formats))) {}

VideoEncoder VideoEncoder::for_file(const Path& path) {
  const std::string extension = extension_of(path);
  const std::string format = extension.empty()                     ? "y4m"
                             : extension == "tif"                  ? "tiff"
                             : has_name({"fit", "fts"}, extension) ? "fits"
                                                                   : extension;
  return within(path.string(), [&] { return VideoEncoder(format); });
}

imaging::VideoForm VideoEncoder::form() const {
  if (format_ == Format::bt656) return imaging::stream_form;
  if (format_ >= Format::fits) return imaging::codes_form;
  return format_ >= Format::cvbs ? imaging::composite_form : imaging::planes_form;
}

void VideoEncoder::encode(const Picture& picture, std::string& out) {
  switch (format_) {
    case Format::png:
      out += to_png(picture);
      return;
    case Format::y4m:
      return encode_y4m(picture, out);
    case Format::bt656:
      return append_raw(picture.stream, out);
    case Format::cvbs:
      warn_of_clipping(picture);
      return append_raw(picture.composite, out);
    case Format::chroma:
      append_raw(picture.chroma, out);
      out.append((picture.composite.size() - picture.chroma.size()) * sizeof(std::int16_t), '\0');
      return;
    case Format::fits:
    case Format::tiff:
      out += platform().encode_raw(codes_of(picture),
                                   format_ == Format::fits ? RawFormat::fits : RawFormat::tiff);
      return;
    case Format::pgm:
      return append_pgm(codes_of(picture), out);
  }
}

void VideoEncoder::warn_of_clipping(const Picture& picture) {
  if (has_clipped_) return;
  std::int16_t peak = 0;
  for (const std::int16_t sample : picture.composite) peak = std::max(peak, sample);
  has_clipped_ = peak == INT16_MAX;
  if (!has_clipped_) return;
  log_warning(fmt::format(
      "the frame at {:.3f} s goes above 1 V (140 IRE), where a .cvbs file clips; the camera's own "
      "signal is higher",
      to_seconds(picture.start)));
}

void VideoEncoder::encode_y4m(const Picture& picture, std::string& out) {
  if (!y4m_) {
    require_pixels(picture);
    const std::int64_t common = std::gcd(picture.rate.numerator, picture.rate.denominator);
    // Monochrome is 4:2:2 too, because ffmpeg takes Cmono for full range whatever the header says.
    out += fmt::format("{}W{} H{} F{}:{} I{} A{}:{} C422 XCOLORRANGE={}\n", y4m_signature,
                       picture.y.width, picture.y.height, picture.rate.numerator / common,
                       picture.rate.denominator / common, picture.interlaced ? 't' : 'p',
                       picture.pixel_aspect[0], picture.pixel_aspect[1],
                       picture.coding == Picture::Coding::yuv ? "FULL" : "LIMITED");
    y4m_ = {picture.y.width, picture.y.height, Clock(picture.rate).time_of(1), picture.start};
  }
  Y4mStream& stream = *y4m_;
  constexpr Time longest_gap_filled = 2s;
  if (std::exchange(gap_forgiven_, false) || picture.start - stream.next > longest_gap_filled)
    stream.next = picture.start;

  std::optional<Picture> other_size;
  if (picture.y.width != stream.width || picture.y.height != stream.height)
    other_size = fitted(picture, stream.width, stream.height);
  const Picture& shown = other_size ? *other_size : picture;
  for (; stream.next <= picture.start + stream.period / 2; stream.next += stream.period) {
    out += "FRAME\n";
    for (const auto* plane : {&shown.y, &shown.cb, &shown.cr}) append_raw(plane->values, out);
    if (shown.cb.values.empty())
      out.append(shown.y.values.size(), static_cast<char>(imaging::blank_chroma));
  }
}

}  // namespace camsim::media
