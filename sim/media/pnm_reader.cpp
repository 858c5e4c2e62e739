// Netpbm's PBM, PGM and PPM, as text (P1-P3) or bytes (P4-P6), and PAM (P7).
#include <algorithm>
#include <array>
#include <charconv>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/media/images.hpp"

namespace camsim::media {
namespace {

constexpr std::string_view pnm_blanks = " \t\r\n\v\f";
constexpr std::string_view pnm_word_ends = " \t\r\n\v\f#\x1A";

/// Editors add byte-order marks and save UTF-16. What is not ASCII can only be in a comment.
std::string_view as_ascii(std::string_view bytes, std::string& store) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return bytes.substr(3);
  const bool marked = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  if (bytes.size() < 2 || (!marked && bytes[0] != 0 && bytes[1] != 0)) return bytes;
  const std::size_t high = bytes[0] == '\xFE' || bytes[0] == 0 ? 0 : 1;
  for (std::size_t at = marked ? 2 : 0; at + 1 < bytes.size(); at += 2)
    store += bytes[at + high] == 0 ? bytes[at + 1 - high] : '?';
  return store;
}

class PnmDecoder {
 public:
  explicit PnmDecoder(std::string_view bytes) : bytes_(bytes) {
    kind_ = word().back() - '0';
    kind_ == 7 ? read_pam_header() : read_header();
    check_image_size(width_, height_);
  }

  imaging::Image decode() {
    const std::size_t row_samples = static_cast<std::size_t>(width_) * channels_;
    const std::size_t sample_size = white_ > 255 && !is_text() ? 2 : 1;
    const std::size_t row_size = kind_ == 4 ? (row_samples + 7) / 8 : row_samples * sample_size;
    if (!is_text()) end_header(row_size * height_);
    if (row_size * height_ > bytes_.size() - at_) fail("the PNM is truncated");

    imaging::Image image{width_, height_};
    image.samples.reserve(3 * static_cast<std::size_t>(width_) * height_);
    for (int y = 0; y < height_; ++y) {
      for (int x = 0; x < width_; ++x) {
        std::array<std::uint32_t, 4> pixel{};
        for (int c = 0; c < channels_; ++c)
          pixel[c] = (next_sample(x) * 0xFFFFU + white_ / 2) / white_;
        const std::uint32_t alpha = channels_ % 2 == 0 ? pixel[channels_ - 1] : 0xFFFF;
        for (int c = 0; c < 3; ++c)
          image.samples.push_back(over_mid_grey(pixel[channels_ < 3 ? 0 : c], alpha));
      }
    }
    // Another picture may follow, but more samples mean that the size is wrong.
    if (is_text() && skip_blanks() && bytes_[at_] != 'P')
      refuse(fmt::format("there are more samples than {}x{} pixels have", width_, height_));
    return image;
  }

 private:
  bool is_text() const { return kind_ <= 3; }

  [[noreturn]] void refuse(const std::string& cause) const {
    const std::string_view before = bytes_.substr(0, at_);
    fail("line {}: {}",
         1 + std::max(std::ranges::count(before, '\n'), std::ranges::count(before, '\r')), cause);
  }

  void skip_line() { at_ = std::min(bytes_.find_first_of("\r\n", at_), bytes_.size()); }

  /// And comments. False at the end, which DOS marks with Ctrl-Z.
  bool skip_blanks() {
    for (;; skip_line()) {
      at_ = std::min(bytes_.find_first_not_of(pnm_blanks, at_), bytes_.size());
      if (at_ == bytes_.size() || bytes_[at_] == '\x1A') return false;
      if (bytes_[at_] != '#') return true;
    }
  }

  std::string_view word(std::size_t longest = SIZE_MAX) {
    if (!skip_blanks()) fail("the PNM is truncated");
    const std::string_view rest = bytes_.substr(at_, longest);
    const std::string_view found = rest.substr(0, rest.find_first_of(pnm_word_ends));
    at_ += found.size();
    return found;
  }

  int number(std::string_view text, const char* what, int lowest, int highest) const {
    int value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || value < lowest ||
        value > highest) {
      refuse(fmt::format("{} is {}, not a whole number from {} to {}", what, quote(text), lowest,
                         highest));
    }
    return value;
  }

  int side(const char* what) { return number(word(), what, 1, INT32_MAX); }
  void read_white() { white_ = number(word(), "the maximum value", 1, 0xFFFF); }

  void read_header() {
    width_ = side("the width");
    height_ = side("the height");
    if (kind_ % 3 != 1) read_white();
    channels_ = kind_ % 3 == 0 ? 3 : 1;
  }

  void read_pam_header() {
    white_ = 0;
    for (std::string_view key = word(); key != "ENDHDR"; key = word()) {
      if (key == "WIDTH") {
        width_ = side("the width");
      } else if (key == "HEIGHT") {
        height_ = side("the height");
      } else if (key == "DEPTH") {
        channels_ = number(word(), "the depth", 1, 4);
      } else if (key == "MAXVAL") {
        read_white();
      } else if (key == "TUPLTYPE") {
        const std::string_view type = word();
        if (!type.starts_with("RGB") && !type.starts_with("GRAYSCALE") &&
            !type.starts_with("BLACKANDWHITE"))
          refuse(fmt::format("the pixels are {}, not grey or RGB", quote(type)));
        skip_line();
      } else {
        refuse(fmt::format("{} has no place in a PAM header", quote(key)));
      }
    }
    if (channels_ == 0 || white_ == 0) refuse("the header lacks DEPTH or MAXVAL");
  }

  /// One blank ends it. Only the size of what follows can show that CR and LF are both meant.
  void end_header(std::size_t pixel_bytes) {
    if (bytes_.substr(at_).starts_with('#')) skip_line();
    const std::string_view rest = bytes_.substr(at_);
    if (rest.empty()) fail("the PNM is truncated");
    at_ += rest.starts_with("\r\n") && rest.size() >= pixel_bytes + 2 ? 2 : 1;
  }

  std::uint32_t next_byte() { return static_cast<unsigned char>(bytes_[at_++]); }

  /// In a PBM, 1 is black.
  std::uint32_t next_sample(int x) {
    if (kind_ == 1) return 1 - number(word(1), "a pixel", 0, 1);
    if (is_text()) return number(word(), "a sample", 0, static_cast<int>(white_));
    if (kind_ == 4) {
      if (x % 8 == 0) packed_ = next_byte();
      return ~packed_ >> (7 - x % 8) & 1;
    }
    std::uint32_t value = next_byte();
    if (white_ > 255) value = value << 8 | next_byte();
    if (value > white_) fail("a sample is {}, above the maximum value of {}", value, white_);
    return value;
  }

  std::string_view bytes_;
  std::size_t at_ = 0;
  int kind_ = 0;  // The digit after the P.
  int width_ = 0;
  int height_ = 0;
  int channels_ = 0;  // An even number includes alpha.
  std::uint32_t white_ = 1;
  std::uint32_t packed_ = 0;
};

}  // namespace

bool starts_like_pnm(std::string_view bytes) {
  std::string store;
  std::string_view text = as_ascii(bytes.substr(0, image_signature_size), store);
  text.remove_prefix(std::min(text.find_first_not_of(pnm_blanks), text.size()));
  return text.size() > 2 && text[0] == 'P' && text[1] >= '1' && text[1] <= '7' &&
         pnm_word_ends.find(text[2]) != std::string_view::npos;
}

StoredImage decode_pnm(std::string_view bytes) {
  if (!starts_like_pnm(bytes)) fail("not a PNM picture");
  std::string store;
  return {PnmDecoder(as_ascii(bytes, store)).decode()};
}

}  // namespace camsim::media
