#include "models/cxd4103/write_watch.hpp"

#include <fmt/core.h>

#include "models/common/field_values.hpp"
#include "models/cxd4103/rules.hpp"

namespace camsim::cxd4103 {
namespace {

constexpr FieldLimit parameter_limits[] = {
    {"MODESEL", one_of<0, 2, 3, 5, 6, 8, 9, 0xB>},
    {"ADJMODE", one_of<0, 0x20, 0x21, 0x22, 0x31, 0x32>},
    {"PREWBMODE", from_to<0, 3>},
    {"S2SEL", from_to<0, 6>},
    {"S3SEL", from_to<0, 6>},
    {"FLDWAIT", [](int fields) { return fields % 2 == 0; }},
    {"10NSDEH1", from_to<0, 2>},
    {"10NSDEH2", from_to<0, 2>},
    {"10NSDERG", from_to<0, 2>},
    {"10NSDESHD", from_to<0, 2>},
    {"10NSDESHP", from_to<0, 2>},
    {"10NSDERS", from_to<0, 2>},
};

unsigned named_bits(const std::vector<FieldValue>& values, int address) {
  unsigned mask = 0;
  for (const FieldValue& each : values) {
    const Bits bits = each.field->bits;
    if (address >= bits.address && address <= bits.last_address())
      mask |= bits.mask() >> 8 * (address - bits.address);
  }
  return mask;
}

}  // namespace

void WriteWatch::review(ByteView request, int address, ByteView data) {
  const std::vector<FieldValue> values = fields_in(parameters_, address, data);
  review_limits(rule::out_of_range, parameter_limits, values);
  for (const FieldValue& each : values) {
    if (each.differs && each.field->spec->access == Access::read_write) {
      writes_[each.field] = {{request.begin(), request.end()}};
    } else {
      writes_.erase(each.field);
    }
  }
  for (const Byte byte : data) {
    const unsigned changed = (byte ^ parameters_.byte(address)) & ~named_bits(values, address);
    if (changed != 0) {
      report_misuse(rule::reserved_bits,
                    fmt::format("bits {:02X}h of CAT{} byte {} belong to no parameter", changed,
                                category_of(address), byte_of(address)));
    }
    ++address;
  }
}

void WriteWatch::latch() {
  for (auto& [field, write] : writes_) write.value = parameters_.get(field->bits);
}

void WriteWatch::check_after_ports() { report_undone(rule::overwritten_by_port, "a port driver"); }

void WriteWatch::check_after_firmware() {
  report_undone(rule::overwritten_by_firmware, "the firmware");
  forget();
}

void WriteWatch::report_undone(const Rule& rule, std::string_view culprit) {
  std::erase_if(writes_, [&](const auto& entry) {
    const auto& [field, write] = entry;
    const int value = parameters_.get(field->bits);
    if (value == write.value) return false;
    report_misuse(rule, write.request,
                  fmt::format("{} was set to {:02X}h, and {} made it {:02X}h at once", field->name,
                              write.value, culprit, value));
    return true;
  });
}

}  // namespace camsim::cxd4103
