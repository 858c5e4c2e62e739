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

/// The fields that lie in `bytes`. One that lies partly outside takes the rest from `registers`.
std::vector<FieldValue> fields_in(const RegisterFile& registers, int address, ByteView bytes);

using Measure = std::function<std::optional<Physical>(const Field& field, int value)>;
std::vector<NamedValue> measured(const std::vector<FieldValue>& values, const Measure& measure);

/// The factor that a field stands for, if its description gives a step: "red gain, in 1/64".
std::optional<Physical> factor_of(const Field& field, int value);

/// The values that a datasheet allows for a field.
struct FieldLimit {
  std::string_view name;
  bool (*allows)(int value);
};

template <int... Values>
constexpr bool one_of(int value) {
  return ((value == Values) || ...);
}
template <int Low, int High>
constexpr bool from_to(int value) {
  return Low <= value && value <= High;
}

/// Reports each field that would be changed to a value outside its limit.
void review_limits(const Rule& rule, std::span<const FieldLimit> limits,
                   const std::vector<FieldValue>& values);

}  // namespace camsim
