#include "sim/traffic/captures/logs/radix.hpp"

#include <array>
#include <bit>
#include <charconv>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::traffic {
namespace {

enum RadixKind { hexadecimal, decimal, octal, binary, ascii };
using Meanings = std::array<std::optional<std::uint64_t>, 5>;

std::optional<std::uint64_t> unpadded_decimal(std::string_view text) {
  return text.size() > 1 && text[0] == '0' ? std::nullopt : digits_in(text);
}

std::optional<std::uint64_t> between(std::string_view text, std::string_view opening,
                                     std::string_view closing, int base) {
  if (text.size() <= opening.size() + closing.size() || !text.starts_with(opening) ||
      !text.ends_with(closing)) {
    return std::nullopt;
  }
  return digits_in(text.substr(opening.size(), text.size() - opening.size() - closing.size()),
                   base);
}

std::optional<std::uint64_t> letter_in(std::string_view text) {
  if (text.size() == 1 && text[0] >= ' ' && text[0] <= '~') return text[0];
  return std::nullopt;
}

std::optional<std::uint64_t> saleae_ascii(std::string_view text) {
  if (text == "COMMA") return ',';
  if (text == "' '") return ' ';
  if (text == "\"\"") return '"';
  if (text.size() == 2 && text[0] == '\\') {
    const std::size_t escape = std::string_view("0abtnvfr\\").find(text[1]);
    if (escape != std::string_view::npos) return std::string_view("\0\a\b\t\n\v\f\r\\", 9)[escape];
  }
  if (const auto code = between(text, "'", "'", 10)) return code;
  if (const auto code = between(text, "\\x", "", 16)) return code;
  return letter_in(text);
}

/// What needs no radix: a value with a prefix.
std::optional<std::uint64_t> prefixed_value(std::string_view text) {
  if (const std::size_t bracket = text.rfind("(0x"); bracket != std::string_view::npos)
    return between(text.substr(bracket), "(0x", ")", 16);
  if (text.starts_with("0b")) return digits_in(join(split(text.substr(2), " "), ""), 2);
  return between(text, "0x", "", 16);
}

Meanings meanings_of(std::string_view text, Radix::Dialect dialect) {
  Meanings meanings;
  meanings[decimal] = unpadded_decimal(text);
  if (dialect != Radix::Dialect::sigrok) {
    meanings[ascii] = saleae_ascii(text);
    return meanings;
  }
  if (text.size() == 2) meanings[hexadecimal] = digits_in(text, 16);
  if (text.size() == 3) meanings[octal] = digits_in(text, 8);
  if (text.size() >= 5) meanings[binary] = digits_in(text, 2);
  meanings[ascii] = text.size() == 1 ? letter_in(text) : between(text, "[", "]", 16);
  return meanings;
}

}  // namespace

std::optional<std::uint64_t> digits_in(std::string_view digits, int base) {
  std::uint64_t value = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, value, base);
  if (error != std::errc() || end != last) return std::nullopt;
  return value;
}

Byte Radix::byte_in(std::string_view text, Dialect dialect, bool is_rehearsal) {
  constexpr std::string_view remedy = "export the bytes in hexadecimal";
  if (const auto value = prefixed_value(text)) {
    if (*value > 0xFF) fail("{} is more than a byte", quote(text));
    return static_cast<Byte>(*value);
  }
  if (dialect == Dialect::saleae_table && (text == "." || text.empty()))
    fail("{} may stand for any byte that cannot be printed; {}", quote(text), remedy);

  const Meanings meanings = meanings_of(text, dialect);
  std::optional<std::uint64_t> value;
  bool is_ambiguous = false;
  for (std::size_t kind = 0; kind < meanings.size(); ++kind) {
    if (meanings[kind].value_or(0x100) > 0xFF) possible_ &= ~(1U << kind);
    if ((possible_ >> kind & 1) == 0) continue;
    is_ambiguous = is_ambiguous || (value && value != meanings[kind]);
    if (!value) value = meanings[kind];
  }
  if (!value) fail("{} is not a byte, or not in the radix of the others; {}", quote(text), remedy);
  if (is_ambiguous && !is_rehearsal) {
    if ((possible_ >> hexadecimal & 1) == 0)
      fail("the file does not show in which radix {} is; {}", quote(text), remedy);
    possible_ = 1U << hexadecimal;
    assumed_hexadecimal_ = true;
  }
  return static_cast<Byte>(*value);
}

}  // namespace camsim::traffic
