#include "sim/media/y4m_reader.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/media/colour.hpp"
#include "sim/media/images.hpp"

namespace camsim::media {
namespace {

/// "30000:1001"; "0:0" means unknown.
std::optional<Frequency> parse_ratio(std::string_view text) {
  const std::vector<std::string> parts = split(text, ":");
  if (parts.size() != 2) fail("{} is not a ratio", quote(text));
  const Frequency ratio{parse_integer(parts[0], 0, INT32_MAX),
                        parse_integer(parts[1], 0, 1'000'000)};
  if (ratio.numerator == 0 || ratio.denominator == 0) return std::nullopt;
  if (ratio.hertz() < 1e-3 || ratio.hertz() > 1e4)
    fail("the ratio {} is out of range", quote(text));
  return ratio;
}

}  // namespace

Y4mReader::Y4mReader(InputFile file) : file_(std::move(file)) {
  within(file_.path().string(), [this] {
    read_header();
    first_frame_at_ = lseek(file_.fd(), 0, SEEK_CUR);
    if (!read_frame()) fail("the video has no whole frame");
  });
}

std::optional<std::string> Y4mReader::read_line() {
  constexpr std::size_t longest = 4096;
  std::string line;
  while (!line.ends_with('\n')) {
    if (line.size() > longest) fail("a header is longer than {} bytes", longest);
    if (!file_.read(line, 1)) return std::nullopt;
  }
  return line;
}

void Y4mReader::read_header() {
  for (const std::string& word : split(read_line().value_or(""), " \n")) {
    const std::string_view value = std::string_view(word).substr(1);
    if (word[0] == 'W') width_ = static_cast<int>(parse_integer(value, 1, 16384));
    if (word[0] == 'H') height_ = static_cast<int>(parse_integer(value, 1, 16384));
    if (word[0] == 'F') rate_ = parse_ratio(value).value_or(rate_);
    if (word[0] == 'A') pixel_aspect_ = parse_ratio(value).value_or(Frequency{1}).hertz();
    if (word[0] == 'C') read_colour_space(value);
    if (word.starts_with("XCOLORRANGE=")) full_range_ = word.ends_with("FULL");
  }
  if (width_ == 0 || height_ == 0) fail("the header gives no size");
  check_image_size(width_, height_);
}

void Y4mReader::read_colour_space(std::string_view name) {
  const bool mono = name.starts_with("mono");
  const std::string_view rest = name.substr(std::min<std::size_t>(mono ? 4 : 3, name.size()));
  const auto layout =
      mono ? 0 : choose("colour space", name.substr(0, 3), {"444", "422", "411", "420"});
  chroma_shift_[0] = layout == 3 ? 1 : static_cast<int>(layout);
  chroma_shift_[1] = layout == 3 ? 1 : 0;
  planes_ = mono ? 1 : rest == "alpha" ? 4 : 3;
  if (const auto digits = rest.find_first_of("0123456789"); digits <= 1) {
    bits_ = static_cast<int>(parse_integer(rest.substr(digits), 8, 16));
  }
}

bool Y4mReader::read_frame() {
  const auto header = read_line();
  if (!header) return false;
  if (!header->starts_with("FRAME"))
    fail("{}: frame {} has no header", file_.path().string(), frame_number_ + 1);
  const std::size_t chroma =
      static_cast<std::size_t>(-(-width_ >> chroma_shift_[0])) * -(-height_ >> chroma_shift_[1]);
  const std::size_t size =
      (static_cast<std::size_t>(width_) * height_ + (planes_ - 1) * chroma) * (bits_ > 8 ? 2 : 1);
  std::string frame;
  while (frame.size() < size &&
         file_.read(frame, std::min<std::size_t>(size - frame.size(), 1 << 22))) {
  }
  if (frame.size() < size) {
    log_warning(file_.path().string() + " ends in the middle of a frame");
    return false;
  }
  frame_ = std::move(frame);
  image_.reset();
  return true;
}

std::shared_ptr<const imaging::Image> Y4mReader::frame_at(Time time) {
  for (const Tick wanted = Clock(rate_).tick_at(time); frame_number_ < wanted && !ended_;
       ++frame_number_) {
    ended_ = !read_frame() && (lseek(file_.fd(), first_frame_at_, SEEK_SET) < 0 || !read_frame());
  }
  if (!image_) image_ = std::make_shared<imaging::Image>(convert());
  return image_;
}

imaging::Image Y4mReader::convert() const {
  const auto* bytes = reinterpret_cast<const unsigned char*>(frame_.data());
  const double to_eight_bits = 1.0 / (1 << (bits_ - 8));
  const auto sample = [&](std::size_t at) {
    return bits_ > 8 ? (bytes[2 * at] | bytes[2 * at + 1] << 8) * to_eight_bits : bytes[at];
  };
  const std::size_t chroma_width = -(-width_ >> chroma_shift_[0]);
  const std::size_t cb = static_cast<std::size_t>(width_) * height_;
  const std::size_t cr = cb + chroma_width * -(-height_ >> chroma_shift_[1]);
  const double luma_scale = 1.0 / (full_range_ ? 255 : 219);
  const double chroma_scale = 1.0 / (full_range_ ? 255 : 224);

  imaging::Image image{width_, height_, std::vector<std::uint16_t>(3 * cb), pixel_aspect_};
  std::uint16_t* out = image.samples.data();
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; ++x) {
      const std::size_t at = (y >> chroma_shift_[1]) * chroma_width + (x >> chroma_shift_[0]);
      const auto chroma = [&](std::size_t plane) {
        return planes_ > 1 ? (sample(plane + at) - 128) * chroma_scale : 0;
      };
      const double luma =
          (sample(static_cast<std::size_t>(y) * width_ + x) - (full_range_ ? 0 : 16)) * luma_scale;
      for (const double channel : to_rgb(luma, chroma(cb) * blue_span, chroma(cr) * red_span)) {
        *out++ = static_cast<std::uint16_t>(std::clamp(channel, 0.0, 1.0) * 65535);
      }
    }
  }
  return image;
}

}  // namespace camsim::media
