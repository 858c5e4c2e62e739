#include "sim/media/y4m_reader.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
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
    first_frame_at_ = file_.position();
    if (!read_frame(true)) fail("the video has no whole frame");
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
  const std::string header = read_line().value_or("");
  header_size_ += header.size();
  for (const std::string& word : split(header, " \n")) {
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

std::size_t Y4mReader::frame_size() const {
  return (static_cast<std::size_t>(width_) * height_ + (planes_ - 1) * chroma_size()) *
         (bits_ > 8 ? 2 : 1);
}

bool Y4mReader::is_regular(std::uintmax_t file_size) const {
  return (file_size - header_size_) % (std::string_view("FRAME\n").size() + frame_size()) == 0;
}

bool Y4mReader::read_frame(bool wanted) {
  const auto header = read_line();
  if (!header) return false;
  if (!header->starts_with("FRAME"))
    fail("{}: frame {} has no header", file_.path().string(), frame_number_ + 1);
  const std::size_t size = frame_size();
  if (!wanted && file_.skip(size)) return true;
  std::string& bytes = first_frame_at_ ? frame_ : arriving_;
  // It grows only as bytes come, so that a header alone cannot claim much memory.
  for (std::size_t filled = 0, count = 0; filled < size; filled += count) {
    if (filled == bytes.size()) bytes.resize(std::min(size, filled + (1 << 22)));
    count = file_.read_some(&bytes[filled], bytes.size() - filled);
    if (count > 0) continue;
    if (!std::exchange(*has_warned_, true))
      log_warning(file_.path().string() + " ends in the middle of a frame");
    return false;
  }
  if (!first_frame_at_) std::swap(frame_, arriving_);
  ++frames_read_;
  return true;
}

std::int64_t Y4mReader::show(Time time) {
  for (const Tick wanted = frame_at(time); frame_number_ < wanted && !ended_; ++frame_number_) {
    const bool last = frame_number_ + 1 == wanted;
    ended_ = !read_frame(last) &&
             (!first_frame_at_ || !file_.return_to(*first_frame_at_) || !read_frame(last));
  }
  return frames_read_;
}

void Y4mReader::read_columns(int y, int first, int end,
                             const std::array<std::int16_t*, 3>& out) const {
  const int chroma = first >> chroma_shift_[0], x = chroma << chroma_shift_[0];
  const auto sample = [&](std::size_t index) {
    return reinterpret_cast<const std::uint8_t*>(frame_.data()) + index * (bits_ > 8 ? 2 : 1);
  };
  const std::size_t cb = static_cast<std::size_t>(width_) * height_ +
                         (y >> chroma_shift_[1]) * chroma_width() + chroma;
  to_linear_light(
      {sample(static_cast<std::size_t>(y) * width_ + x), planes_ > 1 ? sample(cb) : nullptr,
       planes_ > 1 ? sample(cb + chroma_size()) : nullptr, end - x, chroma_shift_[0], bits_,
       full_range_},
      {out[0] + x, out[1] + x, out[2] + x});
}

}  // namespace camsim::media
