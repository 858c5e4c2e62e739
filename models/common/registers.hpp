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

  /// Returns the field's bits in a word whose low byte is the one at `address`.
  constexpr unsigned mask() const { return ((1U << width) - 1) << lsb; }
  /// Returns the address of the byte that holds the field's highest bit.
  constexpr int last_address() const { return address + (lsb + width - 1) / 8; }
  /// Returns whether the two fields share a bit.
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

/// Returns "read-write", "read-only", "write-only" (for a strobe) or "reserved".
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

/// Makes one row stand for `members` fields that lie `stride` bytes apart. The '#' in its name
/// counts from `first_number`. `initials`, if given, has a default for each member.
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

  /// Returns where the field lies, or the member of its family that is `member` after the first.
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

/// A chip's registers as bytes. No function checks that an address is below the size.
class RegisterFile {
 public:
  /// Makes `size` bytes with the defaults of `table`, which must outlive the object. Each default
  /// passes through `constants`. Bits that no field names start at 0.
  RegisterFile(std::span<const FieldSpec> table, int size, Constants& constants);

  /// Gives every byte its default.
  void reset() { bytes_ = defaults_; }
  /// Takes all bytes from `other`, which must have the same table.
  void copy_values(const RegisterFile& other) { bytes_ = other.bytes_; }

  // Registers are read for every line. The getters are always inlined, so that a read is one load.

  /// Returns a field's value.
  [[gnu::always_inline]] int get(Bits bits) const {
    unsigned word = 0;
    for (int at = bits.last_address(); at >= bits.address; --at) word = word << 8 | bytes_[at];
    return static_cast<int>((word & bits.mask()) >> bits.lsb);
  }
  /// Returns a field's value, read as two's complement.
  [[gnu::always_inline]] int get_signed(Bits bits) const {
    const int sign = 1 << (bits.width - 1);
    return (get(bits) ^ sign) - sign;
  }
  /// Stores the low bits of `value` in a field, as the chip itself would: even in a read-only one.
  void set(Bits bits, int value);

  /// Returns the whole byte at `address`.
  Byte byte(int address) const { return bytes_[address]; }
  /// Stores a whole byte, read-only bits and all.
  void set_byte(int address, Byte value) { bytes_[address] = value; }
  /// Returns all bytes, from address 0.
  ByteView bytes() const { return bytes_; }

  /// Stores a byte as the host's write does: read-only bits keep their value, and strobes are not
  /// stored. It reports nothing.
  void host_write(int address, Byte value);

  /// Reports the read-only and reserved fields that this write would change, and notes the inert
  /// ones. Call it before `host_write`.
  void review_write(int address, Byte value) const;

  /// Returns the fields in the table's order, with each member of a family on its own.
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

  /// Returns the value of a field, or of a member of its family.
  [[gnu::always_inline]] int get(Name name, int member = 0) const { return get(name.bits(member)); }
  /// Returns the value of a field, or of a member of its family, read as two's complement.
  [[gnu::always_inline]] int get_signed(Name name, int member = 0) const {
    return get_signed(name.bits(member));
  }
  /// Returns whether a field, or a member of its family, is not 0.
  [[gnu::always_inline]] bool is(Name name, int member = 0) const { return get(name, member) != 0; }
  /// Stores the low bits of `value` in a field, even in a read-only one.
  void set(Name name, int value) { set(name.bits(), value); }

  /// Returns a value that the datasheet splits into a low byte and some high bits.
  int get(Name low, Name high) const { return get(low) | get(high) << 8; }
  /// Stores a value that the datasheet splits into a low byte and some high bits.
  void set(Name low, Name high, int value) {
    set(low, value);
    set(high, value >> 8);
  }
};

}  // namespace camsim
