// Numbers and bytes as people write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/common/bytes.hpp"

namespace camsim {

/// 74, 0x4A, 4Ah, 4A[h], 0b1001010, 0.5, 1e-3 or 1/1000. A leading 0 never means octal.
double parse_number(std::string_view text);
double parse_number(std::string_view text, double minimum, double maximum);
std::int64_t parse_integer(std::string_view text, std::int64_t minimum, std::int64_t maximum);

/// 1, true, on, high or H, and their opposites.
bool parse_truth(std::string_view text);

/// The shortest plain decimal that reads back as `value`; never an exponent.
std::string format_number(double value);

/// Always hexadecimal: "05 01", "0x05,0x01", "05h 01h" or "0501".
Bytes parse_bytes(std::string_view text);

/// Bytes among which "??" stands for any.
class BytePattern {
 public:
  explicit BytePattern(std::string_view text);

  std::size_t size() const { return bytes_.size(); }
  bool matches(ByteView bytes) const;
  Bytes exact() const;
  std::string to_string() const;

 private:
  std::vector<std::optional<Byte>> bytes_;
};

}  // namespace camsim
