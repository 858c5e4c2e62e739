// Numbers and bytes as people write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/common/bytes.hpp"

namespace camsim {

/// Reads 74, 0x4A, 4Ah, 4A[h], 0b1001010, 0.5, 1e-3 or 1/1000. A leading 0 never means octal.
/// Throws InputError for anything else.
double parse_number(std::string_view text);
/// Reads a number, and throws InputError unless it is from `minimum` to `maximum`.
double parse_number(std::string_view text, double minimum, double maximum);
/// Reads a number, and throws InputError unless it is whole and from `minimum` to `maximum`.
std::int64_t parse_integer(std::string_view text, std::int64_t minimum, std::int64_t maximum);

/// Reads 1, true, on, high or H, or their opposites. Throws InputError for anything else.
bool parse_truth(std::string_view text);

/// The shortest plain decimal that reads back as `value`; never an exponent.
std::string format_number(double value);

/// Reads bytes, always as hexadecimal: "05 01", "0x05,0x01", "05h 01h" or "0501". Throws InputError
/// for anything else.
Bytes parse_bytes(std::string_view text);

/// Bytes among which "??" stands for any.
class BytePattern {
 public:
  /// Reads what `parse_bytes` reads, and "??". Throws InputError for anything else.
  explicit BytePattern(std::string_view text);
  /// Reads a pattern, or the word "none" or "nothing" as a pattern of no bytes.
  static BytePattern or_none(std::string_view text);

  /// How many bytes the pattern stands for.
  std::size_t size() const { return bytes_.size(); }
  /// Whether `bytes` are as many as the pattern's, and equal them wherever it has no "??".
  bool matches(ByteView bytes) const;
  /// The bytes themselves. Throws InputError if the pattern has a "??".
  Bytes exact() const;
  /// Such as "03 ?? 34", or "nothing" for an empty pattern.
  std::string to_string() const;

 private:
  std::vector<std::optional<Byte>> bytes_;
};

}  // namespace camsim
