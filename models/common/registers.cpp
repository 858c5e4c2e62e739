#include "models/common/registers.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "models/common/shared_rules.hpp"

namespace camsim {
namespace {

std::string member_name(std::string_view pattern, int member) {
  std::string name(pattern);
  const auto mark = name.find('#');
  return mark == std::string::npos ? name : name.replace(mark, 1, std::to_string(member));
}

/// The part of a field that lies in one byte.
Byte mask_in(Bits bits, int address) {
  if (address < bits.address || address > bits.last_address()) return 0;
  return static_cast<Byte>(bits.mask() >> 8 * (address - bits.address));
}

}  // namespace

std::string_view to_string(Access access) {
  if (access == Access::read_write) return "read-write";
  if (access == Access::read_only) return "read-only";
  return access == Access::strobe ? "write-only" : "reserved";
}

RegisterFile::RegisterFile(std::span<const FieldSpec> table, int size, Constants& constants)
    : bytes_(size), writable_(size, 0xFF) {
  for (const FieldSpec& spec : table) {
    for (int member = 0; member < spec.members; ++member) {
      Field field{member_name(spec.name, spec.first_number + member), spec.bits,
                  spec.initials != nullptr ? spec.initials[member] : spec.initial, &spec};
      field.bits.address += member * spec.stride;
      const Bits bits = field.bits;
      if (bits.address < 0 || bits.lsb < 0 || bits.width < 1 || bits.width > 30 ||
          bits.lsb + bits.width > 32 || bits.last_address() >= size) {
        throw std::logic_error(
            fmt::format("the field {} must lie within its {} registers, and have 1 to 30 bits",
                        field.name, size));
      }
      const int range = 1 << spec.bits.width;
      field.initial = constants.take({field.name, field.initial, -range / 2, range - 1, spec.origin,
                                      std::string(spec.description)});
      set(field.bits, field.initial);
      if (spec.access == Access::read_only || spec.access == Access::strobe) {
        for (int at = field.bits.address; at <= field.bits.last_address(); ++at) {
          writable_[at] &= ~mask_in(field.bits, at);
        }
      }
      fields_.push_back(std::move(field));
    }
  }
  defaults_ = bytes_;
}

void RegisterFile::set(Bits bits, int value) {
  unsigned word = static_cast<unsigned>(value) << bits.lsb;
  for (int at = bits.address; at <= bits.last_address(); ++at, word >>= 8) {
    const Byte mask = mask_in(bits, at);
    bytes_[at] = (bytes_[at] & ~mask) | (word & mask);
  }
}

void RegisterFile::host_write(int address, Byte value) {
  bytes_[address] = (bytes_[address] & ~writable_[address]) | (value & writable_[address]);
}

void RegisterFile::review_write(int address, Byte value) const {
  for (const Field& field : fields_) {
    const Byte mask = mask_in(field.bits, address);
    if (((value ^ bytes_[address]) & mask) == 0) continue;
    if (field.spec->access == Access::read_only) {
      report_misuse(shared_rule::register_read_only, fmt::format("{} is read-only", field.name));
    } else if (field.spec->access == Access::reserved) {
      if (((value ^ defaults_[address]) & mask) == 0) continue;
      report_misuse(shared_rule::register_reserved, fmt::format("{} is reserved", field.name));
    } else if (!field.spec->inert.empty()) {
      report_note(fmt::format("{} is stored but has no effect: {}", field.name, field.spec->inert));
    }
  }
}

}  // namespace camsim
