#include "sim/base/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {

/// The digits of "0x4a", "4ah" or "4a[h]".
std::optional<std::string_view> marked_hex(std::string_view text) {
  if (text.starts_with("0x")) return text.substr(2);
  if (text.ends_with("[h]")) return text.substr(0, text.size() - 3);
  if (text.ends_with('h')) return text.substr(0, text.size() - 1);
  return std::nullopt;
}

template <typename Number, typename... Base>
std::optional<double> read_whole(std::string_view text, Base... base) {
  Number value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base...);
  if (error != std::errc() || end != text.end()) return std::nullopt;
  return static_cast<double>(value);
}

std::optional<double> read_number(std::string_view text) {
  text = trim(text);
  const double sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const auto digits = marked_hex(text);
  const auto value = digits                   ? read_whole<std::uint64_t>(*digits, 16)
                     : text.starts_with("0b") ? read_whole<std::uint64_t>(text.substr(2), 2)
                                              : read_whole<double>(text);
  return value && *value >= 0 ? std::optional(sign * *value) : std::nullopt;
}

}  // namespace

double parse_number(std::string_view text) {
  const std::string lower = lower_case(text);
  const auto slash = lower.find('/');
  const auto top = read_number(std::string_view(lower).substr(0, slash));
  const auto bottom = slash == std::string::npos ? 1.0 : read_number(lower.substr(slash + 1));
  if (!top || !bottom || !std::isfinite(*top / *bottom)) {
    fail("{} is not a number; write 74, 0x4A, 4Ah, 0.5 or 1/1000", quote(text));
  }
  return *top / *bottom;
}

double parse_number(std::string_view text, double minimum, double maximum) {
  const double value = parse_number(text);
  if (value < minimum || value > maximum) {
    fail("{} is out of range: {} to {}", quote(text), format_number(minimum),
         format_number(maximum));
  }
  return value;
}

std::int64_t parse_integer(std::string_view text, std::int64_t minimum, std::int64_t maximum) {
  if (!marked_hex(lower_case(trim(text))) && text.find_first_of("eE") != std::string_view::npos &&
      read_number(lower_case(text))) {
    fail("{} is ambiguous; write hexadecimal with 0x, and decimal without an exponent",
         quote(text));
  }
  const double value =
      parse_number(text, static_cast<double>(minimum), static_cast<double>(maximum));
  if (value != std::floor(value)) fail("{} is not a whole number", quote(text));
  return static_cast<std::int64_t>(value);
}

bool parse_truth(std::string_view text) {
  for (const char* word : {"h", "high", "true", "on", "yes"}) {
    if (same_name(text, word)) return true;
  }
  for (const char* word : {"l", "low", "false", "off", "no"}) {
    if (same_name(text, word)) return false;
  }
  return parse_integer(text, 0, 1) != 0;
}

std::string format_number(double value) {
  char digits[400];
  return {digits,
          std::to_chars(digits, std::end(digits), value + 0.0, std::chars_format::fixed).ptr};
}

BytePattern::BytePattern(std::string_view text) {
  for (const std::string& word : split(lower_case(text), " \t\r\n,;:")) {
    const std::string_view digits = marked_hex(word).value_or(word);
    if (digits.empty() || (digits.size() > 1 && digits.size() % 2 != 0)) {
      fail("{} has an odd number of digits; write each byte with two", quote(word));
    }
    for (std::size_t at = 0; at < digits.size(); at += 2) {
      const std::string_view pair = digits.substr(at, 2);
      const auto value = read_whole<Byte>(pair, 16);
      if (!value && pair != "??") fail("{} is not hexadecimal", quote(word));
      bytes_.push_back(value ? std::optional(static_cast<Byte>(*value)) : std::nullopt);
    }
  }
}

BytePattern BytePattern::or_none(std::string_view text) {
  return BytePattern(same_name(text, "none") || same_name(text, "nothing") ? "" : text);
}

bool BytePattern::matches(ByteView bytes) const {
  return std::ranges::equal(bytes_, bytes,
                            [](auto wanted, Byte seen) { return wanted.value_or(seen) == seen; });
}

Bytes BytePattern::exact() const {
  Bytes bytes;
  for (const auto& byte : bytes_) {
    if (!byte) fail("?? can be expected, but not sent");
    bytes.push_back(*byte);
  }
  return bytes;
}

std::string BytePattern::to_string() const {
  std::vector<std::string> words;
  words.reserve(bytes_.size());
  for (const auto& byte : bytes_) words.push_back(byte ? fmt::format("{:02X}", *byte) : "??");
  return words.empty() ? "nothing" : join(words, " ");
}

Bytes parse_bytes(std::string_view text) { return BytePattern(text).exact(); }

}  // namespace camsim
