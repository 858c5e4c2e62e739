#include "models/ccb_ex37/registers.hpp"

#include <fmt/core.h>

#include <deque>

namespace camsim::ccb_ex37 {
namespace {

/// The rows that the two tables stand for.
class FieldTable {
 public:
  FieldTable() {
    for (const FunctionSpec& spec : functions) add_function(spec);
    for (const ModeSpec& spec : modes)
      add("MSR", spec.name, {address_of(spec.id)}, spec.initial, spec.choices);
  }

  std::span<const FieldSpec> rows() const { return rows_; }

 private:
  void add(std::string_view kind, std::string_view of, Bits bits, int initial,
           std::string_view description, Access access = Access::read_write) {
    rows_.push_back({names_.emplace_back(fmt::format("{}_{}", kind, of)), bits, initial,
                     Origin::assumed, description, access});
  }

  void add_function(const FunctionSpec& f) {
    const auto word = [&](int offset) { return Bits{address_of(f.id, offset), 0, 16}; };
    add("PR", f.name, word(pr), f.initial, f.scale);
    if (f.has_auto) {
      add("ONE_SHOT", f.name, {address_of(f.id, str), 6, 1}, 0, "1: adjusts once, then clears");
      add("AUTO", f.name, {address_of(f.id, str), 7, 1}, 1, "manual (0) or automatic (1)");
      add("ULR_LOW", f.name, word(ulr), f.minimum, "lowest value that auto mode chooses");
      add("ULR_HIGH", f.name, word(ulr + 2), f.maximum, "highest value that auto mode chooses");
    }
    add("HLR_LOW", f.name, word(hlr), f.minimum, "lowest value", Access::read_only);
    add("HLR_HIGH", f.name, word(hlr + 2), f.maximum, "highest value", Access::read_only);
  }

  std::deque<std::string> names_;
  std::vector<FieldSpec> rows_;
};

std::span<const FieldSpec> field_rows() {
  static const FieldTable table;
  return table.rows();
}

}  // namespace

Registers::Registers(Constants& constants)
    : RegisterFile(field_rows(), address_of(Mode::special) + 1, constants) {}

Span Registers::freedom(Function id, int lane) const {
  if (automatic(id)) return user_limits(id, lane);
  return one_shot(id) ? hardware_limits(id, lane) : Span{value(id, lane), value(id, lane)};
}

void Registers::make_consistent() {
  for (const FunctionSpec& f : functions) {
    if (!f.has_auto) set_byte(address_of(f.id, str), 0);
    if (automatic(f.id)) end_one_shot(f.id);
    for (int lane = 0; lane < lanes_of(f.id); ++lane) {
      const Span hardware = hardware_limits(f.id, lane);
      set_value(f.id, hardware.clamp(value(f.id, lane)), lane);
      const Span user = user_limits(f.id, lane);
      set(lane_bits(f.id, ulr, lane), hardware.clamp(user.low));
      set(lane_bits(f.id, ulr + 2, lane), hardware.clamp(std::max(user.low, user.high)));
    }
  }
  for (const ModeSpec& spec : modes) {
    if (!spec.offers(mode(spec.id))) set({address_of(spec.id)}, spec.initial);
  }
}

std::string register_at(int address) {
  if (address >= address_of(Mode::ae))
    return fmt::format("mode {:02X}h", modes[address - address_of(Mode::ae)].code);
  return fmt::format("function {:02X}h", functions[address / function_bytes].code);
}

}  // namespace camsim::ccb_ex37
