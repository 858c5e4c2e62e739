#pragma once

#include <cstdint>
#include <string_view>

#include "sim/base/error.hpp"

namespace camsim::wave::fst {

[[noreturn]] inline void fail_truncated() { fail("the FST file is truncated"); }

/// `part` is a noun, such as "the hierarchy", and `fault` the rest of the sentence.
[[noreturn]] inline void fail_damaged(std::string_view part, std::string_view fault) {
  fail("the FST file is damaged: {} {}", part, fault);
}

/// Takes numbers and bytes from one part of a file, and fails where they would lie outside it.
class Cursor {
 public:
  Cursor(std::string_view bytes, const char* part) : rest_(bytes), part_(part) {}

  bool at_end() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }
  [[noreturn]] void refuse(std::string_view fault) const { fail_damaged(part_, fault); }

  std::string_view bytes(std::uint64_t count) {
    require(count);
    const std::string_view taken(rest_.data(), count);
    rest_.remove_prefix(count);
    return taken;
  }

  /// Takes them from the end.
  std::string_view last_bytes(std::uint64_t count) {
    require(count);
    rest_.remove_suffix(count);
    return {rest_.data() + rest_.size(), static_cast<std::size_t>(count)};
  }

  /// Up to a zero byte, which is passed over.
  std::string_view text() {
    const std::string_view taken = bytes(rest_.find('\0'));
    rest_.remove_prefix(1);
    return taken;
  }

  std::uint8_t byte() { return bytes(1).front(); }
  std::uint64_t uint64() { return big_endian(bytes(8)); }
  std::uint64_t last_uint64() { return big_endian(last_bytes(8)); }

  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      const std::uint64_t next = byte();
      value |= (next & 0x7F) << shift;
      if (next < 0x80) return value;
    }
    refuse("has a number of more than 64 bits");
  }

  std::int64_t signed_varint() {
    const std::size_t before = rest_.size();
    const std::uint64_t value = varint();
    const std::size_t bits = 7 * (before - rest_.size());
    const std::size_t spare = bits < 64 ? 64 - bits : 0;
    return static_cast<std::int64_t>(value << spare) >> spare;
  }

 private:
  static std::uint64_t big_endian(std::string_view bytes) {
    std::uint64_t value = 0;
    for (const char next : bytes) value = value << 8 | static_cast<std::uint8_t>(next);
    return value;
  }

  void require(std::uint64_t count) const {
    if (count > rest_.size()) refuse("ends too soon");
  }

  std::string_view rest_;
  const char* part_;
};

}  // namespace camsim::wave::fst
