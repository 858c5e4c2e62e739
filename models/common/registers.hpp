// Registers declared once, in a table that decoding, logs and documentation all read.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "models/common/bytes.hpp"
#include "models/common/constants.hpp"

namespace camsim {

/// Where a field lies. One that outgrows its byte continues in the next.
struct Bits {
  int address;
  int lsb = 0;
  int width = 8;

  constexpr unsigned mask() const { return ((1U << width) - 1) << lsb; }
  constexpr int last_address() const { return address + (lsb + width - 1) / 8; }
  constexpr bool overlaps(Bits other) const {
    const int first = address * 8 + lsb;
    const int other_first = other.address * 8 + other.lsb;
    return first < other_first + other.width && other_first < first + width;
  }
};

enum class Access {
  read_write,
  read_only,
  strobe,    ///< Writing 1 starts something; reads as 0.
  reserved,  ///< Stored, but the host must leave it at its default.
};

std::string_view to_string(Access access);

struct FieldSpec {
  std::string_view name;  ///< In a family, '#' stands for the member's number.
  Bits bits;
  int initial;  ///< Negative values are stored in two's complement.
  Origin origin;
  std::string_view description;
  Access access = Access::read_write;
  std::string_view inert = {};  ///< Why the field has no effect, if it has none.
  int members = 1;
  int stride = 0;  ///< Bytes from one member of a family to the next.
  int first_number = 0;
  const int* initials = nullptr;  ///< For a family whose members start out different.
};

constexpr FieldSpec family(int members, int stride, FieldSpec spec, int first_number = 0,
                           const int* initials = nullptr) {
  spec.members = members;
  spec.stride = stride;
  spec.first_number = first_number;
  spec.initials = initials;
  return spec;
}

/// A name in a chip's table, looked up by the compiler: `registers.get("SHUTMAX")`.
template <const auto& Table>
class FieldName {
 public:
  consteval FieldName(const char* name) {  // NOLINT(google-explicit-constructor)
    for (const FieldSpec& field : Table) {
      if (field.name != name) continue;
      bits_ = field.bits;
      stride_ = field.stride;
      return;
    }
    throw "no such field";
  }

  /// Outside a family, `member` counts on through the bytes that follow.
  constexpr Bits bits(int member = 0) const {
    return {bits_.address + member * std::max(stride_, 1), bits_.lsb, bits_.width};
  }

 private:
  Bits bits_{};
  int stride_ = 0;
};

/// One row of a table, or one member of a family, with its default as corrected by a profile.
struct Field {
  std::string name;
  Bits bits;
  int initial;
  const FieldSpec* spec;
};

class RegisterFile {
 public:
  RegisterFile(std::span<const FieldSpec> table, int size, Constants& constants);

  void reset() { bytes_ = defaults_; }
  void copy_values(const RegisterFile& other) { bytes_ = other.bytes_; }

  // Read for every line, a register costs one load only where its name is inlined.
  [[gnu::always_inline]] int get(Bits bits) const {
    unsigned word = 0;
    for (int at = bits.last_address(); at >= bits.address; --at) word = word << 8 | bytes_[at];
    return static_cast<int>((word & bits.mask()) >> bits.lsb);
  }
  [[gnu::always_inline]] int get_signed(Bits bits) const {
    const int sign = 1 << (bits.width - 1);
    return (get(bits) ^ sign) - sign;
  }
  void set(Bits bits, int value);

  Byte byte(int address) const { return bytes_[address]; }
  void set_byte(int address, Byte value) { bytes_[address] = value; }
  ByteView bytes() const { return bytes_; }

  /// A write as the host makes it: read-only bits keep their value and strobes are not stored.
  void host_write(int address, Byte value);

  /// Names the read-only, reserved and inert fields that this write would change.
  void review_write(int address, Byte value) const;

  const std::vector<Field>& fields() const { return fields_; }

 private:
  std::vector<Field> fields_;
  Bytes bytes_;
  Bytes defaults_;
  Bytes writable_;
};

/// A register file that takes the names of one chip's table.
template <const auto& Table, int Size>
class NamedRegisters : public RegisterFile {
 public:
  using Name = FieldName<Table>;
  using RegisterFile::get, RegisterFile::get_signed, RegisterFile::set;

  explicit NamedRegisters(Constants& constants = uncorrected_constants())
      : RegisterFile(Table, Size, constants) {}

  [[gnu::always_inline]] int get(Name name, int member = 0) const { return get(name.bits(member)); }
  [[gnu::always_inline]] int get_signed(Name name, int member = 0) const {
    return get_signed(name.bits(member));
  }
  [[gnu::always_inline]] bool is(Name name, int member = 0) const { return get(name, member) != 0; }
  void set(Name name, int value) { set(name.bits(), value); }

  /// A value that the datasheet splits into a low byte and some high bits.
  int get(Name low, Name high) const { return get(low) | get(high) << 8; }
  void set(Name low, Name high, int value) {
    set(low, value);
    set(high, value >> 8);
  }
};

}  // namespace camsim
