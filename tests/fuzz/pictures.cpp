// The readers of scenes. A picture of a legal but large size only costs time, and is passed over.
#include <zlib.h>

#include <cmath>

#include "sim/media/images.hpp"
#include "sim/media/y4m_reader.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {
namespace {

std::uint64_t big_endian(std::string_view bytes, std::size_t at, std::size_t size) {
  std::uint64_t value = 0;
  for (const char byte : bytes.substr(std::min(at, bytes.size()), size))
    value = value << 8 | static_cast<Byte>(byte);
  return value;
}

bool is_slow_size(std::uint64_t width, std::uint64_t height) {
  return width * height > 1 << 16 && width * height <= media::most_image_pixels;
}

void check_picture(const imaging::Image& image) {
  require(image.width > 0 && image.height > 0, "a picture has a size");
  require(image.samples.size() == std::size_t{3} * image.width * image.height,
          "a picture has three samples for each pixel");
  require(std::isfinite(image.pixel_aspect) && image.pixel_aspect > 0, "its pixels have a shape");
  imaging::fit_to_canvas(image, {16, 12, 4.0 / 3});
}

void decode_picture(std::string_view bytes) {
  const auto refusal = refusal_of([&] { check_picture(media::decode_image(bytes)); });
  require(refusal != "", "a refusal says why");
}

}  // namespace

void fuzz_png(Case& input) {
  std::string bytes(input.text());
  if (!bytes.starts_with("\x89") ||
      is_slow_size(big_endian(bytes, 16, 4), big_endian(bytes, 20, 4)))
    return;
  // With wrong checksums, libpng would look no further.
  for (std::size_t at = 8; at + 12 + big_endian(bytes, at, 4) <= bytes.size();) {
    const std::size_t size = big_endian(bytes, at, 4) + 4;
    const uLong sum = crc32(0, reinterpret_cast<const Byte*>(&bytes[at + 4]), size);
    at += size + 4;
    for (int shift = 24; shift >= 0; shift -= 8) bytes[at++] = static_cast<char>(sum >> shift);
  }
  decode_picture(bytes);
}

void fuzz_jpeg(Case& input) {
  const std::string_view bytes = input.text();
  if (!bytes.starts_with("\xFF")) return;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const std::uint64_t marker = big_endian(bytes, at, 2);
    const bool starts_frame = marker >> 4 == 0xFFC && marker != 0xFFC4 && marker != 0xFFCC;
    if (starts_frame && is_slow_size(big_endian(bytes, at + 5, 2), big_endian(bytes, at + 7, 2)))
      return;
  }
  decode_picture(bytes);
}

void fuzz_bitmap(Case& input) {
  const std::string_view bytes = input.text();
  // Run-length coding lets a small BMP be a large picture.
  const auto side = [&](std::size_t at) {
    const auto stored = static_cast<std::int32_t>(__builtin_bswap32(big_endian(bytes, at, 4)));
    return static_cast<std::uint64_t>(std::llabs(stored));
  };
  if (bytes.starts_with("P") || (bytes.starts_with("BM") && !is_slow_size(side(18), side(22))))
    decode_picture(bytes);
}

void fuzz_y4m(Case& input) {
  const Path path = scratch_file("case.y4m", input.text());
  const auto refusal = refusal_of([&] {
    InputFile file(path, InputFile::Content::binary);
    std::string signature;
    file.read(signature, media::y4m_signature.size());
    const auto scene = imaging::scene_of_footage(
        std::make_shared<media::Y4mReader>(std::move(file)))({16, 12, 4.0 / 3});
    for (const Time time : {Time(0s), Time(40ms), Time(100ms)})
      for (const int y : {0, 11}) scene->row(y, time);
  });
  if (refusal) require(refusal->starts_with(path.string()), "an error names its file", *refusal);
}

}  // namespace camsim::fuzz
