// Bytes as analysers print them, in a radix that the export does not name.
#pragma once

#include <optional>
#include <string_view>

#include "models/common/bytes.hpp"

namespace camsim::traffic {

/// Each value rules out the radices that could not have written it.
class Radix {
 public:
  enum class Dialect {
    saleae,        ///< 0x4A, 0b01001010, 74, J, '5', \r, COMMA, and J (0x4A).
    saleae_table,  ///< The same, but a dot may stand for any byte that cannot be printed.
    sigrok,        ///< 4A, 01001010, 74, 112, J and [05].
  };

  /// Fails if `text` is no byte in the radices that are left. If these disagree, it also fails;
  /// unless `is_rehearsal`, or hexadecimal is among them, which is sigrok's default.
  Byte byte_in(std::string_view text, Dialect dialect, bool is_rehearsal);

  bool assumed_hexadecimal() const { return assumed_hexadecimal_; }

 private:
  unsigned possible_ = ~0U;
  bool assumed_hexadecimal_ = false;
};

/// The whole number that `digits` are, without a sign or a prefix.
std::optional<std::uint64_t> digits_in(std::string_view digits, int base = 10);

}  // namespace camsim::traffic
