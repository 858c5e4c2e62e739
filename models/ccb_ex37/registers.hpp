// The parameter, status and limit registers of each function, and the mode select registers.
#pragma once

#include <algorithm>

#include "models/ccb_ex37/functions.hpp"
#include "models/common/registers.hpp"

namespace camsim::ccb_ex37 {

struct Span {
  int low;
  int high;

  constexpr int clamp(int value) const { return std::max(std::min(value, high), low); }
  constexpr bool holds(int value) const { return low <= value && value <= high; }
};

/// A function's registers lie together, at these offsets. A preset holds those before `hlr`.
enum Offset { pr = 0, str = 2, ulr = 3, hlr = 7, function_bytes = 11 };

inline constexpr Byte one_shot_bit = 0x40;
inline constexpr Byte auto_bit = 0x80;

constexpr int address_of(Function id, int offset = pr) {
  return static_cast<int>(id) * function_bytes + offset;
}
constexpr int address_of(Mode id) {
  return static_cast<int>(std::size(functions)) * function_bytes + static_cast<int>(id);
}

/// White balance packs two values, or lanes, into each 16-bit word. The other functions have one.
constexpr int lanes_of(Function id) { return id == Function::white_balance ? 2 : 1; }
constexpr int lane_in(int word, Function id, int lane) {
  return lanes_of(id) == 1 ? word : word >> 8 * lane & 0xFF;
}

class Registers : public RegisterFile {
 public:
  explicit Registers(Constants& constants);

  /// Returns a function's parameter. For a motor, that is where it is to go.
  int value(Function id, int lane = 0) const { return get(lane_bits(id, pr, lane)); }
  void set_value(Function id, int value, int lane = 0) { set(lane_bits(id, pr, lane), value); }
  Span hardware_limits(Function id, int lane = 0) const { return span_at(id, hlr, lane); }
  Span user_limits(Function id, int lane = 0) const { return span_at(id, ulr, lane); }

  bool automatic(Function id) const { return (byte(address_of(id, str)) & auto_bit) != 0; }
  bool one_shot(Function id) const { return (byte(address_of(id, str)) & one_shot_bit) != 0; }
  void end_one_shot(Function id) { set({address_of(id, str), 6, 1}, 0); }
  bool firmware_controls(Function id) const { return automatic(id) || one_shot(id); }
  /// Where the firmware may take the value, which under manual control is nowhere else.
  Span freedom(Function id, int lane = 0) const;

  int mode(Mode id) const { return byte(address_of(id)); }

  /// Mends what did not come through a command's checks: a profile, an EEPROM, or a user's `set`.
  void make_consistent();

 private:
  static constexpr Bits lane_bits(Function id, int offset, int lane) {
    return {address_of(id, offset) + lane, 0, 16 / lanes_of(id)};
  }
  Span span_at(Function id, int offset, int lane) const {
    return {get(lane_bits(id, offset, lane)), get(lane_bits(id, offset + 2, lane))};
  }
};

/// "function C0h"
std::string register_at(int address);

}  // namespace camsim::ccb_ex37
