#include "models/common/field_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

namespace camsim {

std::vector<FieldValue> fields_in(const RegisterFile& registers, int address, ByteView bytes) {
  const int end = address + static_cast<int>(bytes.size());
  std::vector<FieldValue> values;
  for (const Field& field : registers.fields()) {
    const Bits bits = field.bits;
    if (bytes.empty() || bits.address >= end || bits.last_address() < address) continue;
    unsigned word = 0;
    for (int at = bits.last_address(); at >= bits.address; --at)
      word = word << 8 | (at >= address && at < end ? bytes[at - address] : registers.byte(at));
    const int value = static_cast<int>((word & bits.mask()) >> bits.lsb);
    values.push_back({&field, value, value != registers.get(bits)});
  }
  std::ranges::stable_sort(values, {},
                           [](const FieldValue& each) { return each.field->bits.address; });
  return values;
}

std::vector<NamedValue> measured(const std::vector<FieldValue>& values, const Measure& measure) {
  std::vector<NamedValue> named;
  named.reserve(values.size());
  for (const FieldValue& each : values)
    named.push_back({each.field->name, each.value, measure(*each.field, each.value)});
  return named;
}

std::optional<Physical> factor_of(const Field& field, int value) {
  constexpr std::string_view mark = ", in 1/";
  const std::string_view text = field.spec->description;
  const std::size_t at = text.find(mark);
  if (at == std::string_view::npos || text.ends_with("low byte")) return std::nullopt;
  int steps = 1;
  std::from_chars(text.data() + at + mark.size(), text.data() + text.size(), steps);
  const int sign = text.ends_with("signed") ? 1 << (field.bits.width - 1) : 0;
  return Physical{1.0 * ((value ^ sign) - sign) / steps, ""};
}

void review_limits(const Rule& rule, std::span<const FieldLimit> limits,
                   const std::vector<FieldValue>& values) {
  for (const auto& [field, value, differs] : values) {
    const auto limit = std::ranges::find(limits, field->name, &FieldLimit::name);
    if (differs && limit != limits.end() && !limit->allows(value))
      report_misuse(rule, fmt::format("{} may not be {:02X}h", field->name, value));
  }
}

}  // namespace camsim
