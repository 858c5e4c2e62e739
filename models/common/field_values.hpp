// What a run of bytes means for the fields of a register file.
#pragma once

#include <functional>
#include <optional>

#include "models/common/registers.hpp"
#include "models/common/report.hpp"
#include "models/common/traffic.hpp"

namespace camsim {

struct FieldValue {
  const Field* field;
  int value;
  bool differs;  ///< From what the register file holds.
};

/// Returns the values that `bytes`, laid down from `address`, give to the fields that they touch,
/// in the order of their addresses. A field that lies partly outside takes the rest from
/// `registers`.
std::vector<FieldValue> fields_in(const RegisterFile& registers, int address, ByteView bytes);

/// Returns what a field's value means in physical units, if anything.
using Measure = std::function<std::optional<Physical>(const Field& field, int value)>;
/// Returns the values as the traffic log wants them: by name, and with what `measure` makes of
/// each.
std::vector<NamedValue> measured(const std::vector<FieldValue>& values, const Measure& measure);

/// Returns the factor that `value` stands for, if the field's description gives a step, as "red
/// gain, in 1/64" does.
std::optional<Physical> factor_of(const Field& field, int value);

/// The values that a datasheet allows for a field.
struct FieldLimit {
  std::string_view name;
  bool (*allows)(int value);
};

/// Returns whether `value` is among `Values`. It serves as a `FieldLimit::allows`.
template <int... Values>
constexpr bool one_of(int value) {
  return ((value == Values) || ...);
}
/// Returns whether `value` is from `Low` to `High` inclusive. It serves as a `FieldLimit::allows`.
template <int Low, int High>
constexpr bool from_to(int value) {
  return Low <= value && value <= High;
}

/// Reports `rule` for each of `values` that would change its field to something outside `limits`.
void review_limits(const Rule& rule, std::span<const FieldLimit> limits,
                   const std::vector<FieldValue>& values);

}  // namespace camsim
