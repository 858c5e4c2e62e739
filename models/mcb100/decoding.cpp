#include "models/mcb100/decoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "models/common/field_values.hpp"
#include "models/mcb100/hardware.hpp"

namespace camsim::mcb100 {
namespace {

std::optional<Physical> measure_setting(const Field& field, int value, const Parameters& p) {
  const std::string_view name = field.name;
  if (name == "AGCCONT" || name == "AE_MIN" || name == "AE_MAX")
    return Physical{agc_decibels(value), "dB"};
  if (name == "SHTSPDL" && !p.is("SHTHL")) return Physical{shutter_seconds(p), "s"};
  if (name == "VSUB") return Physical{Specimen::vsub_volts(p), "V"};
  return factor_of(field, value);
}

}  // namespace

Exchange decode(const Packet& packet, const Parameters& p) {
  auto values = fields_in(p, at(packet.category, 1), without_padding(packet));
  if (sets_spec(packet, p) && p.get("SPCODE") < page_size) {
    const auto value = static_cast<Byte>(p.get("SPCDAT"));
    for (const FieldValue& spec : fields_in(p, at(spec_page, p.get("SPCODE")), {&value, 1}))
      values.push_back(spec);
  }
  std::erase_if(values, [](const FieldValue& each) {
    return each.field->spec->access == Access::reserved && each.value == each.field->initial;
  });
  return {.command = command_names()[packet.category - 1],
          .request = as_sent(packet),
          .reply = packet.reply,
          .fields = measured(values, [&](const Field& field,
                                         int value) { return measure_setting(field, value, p); }),
          .written = true};
}

Exchange decode_turned_away(const Bytes& request, const Bytes& reply) {
  return {.command = request.size() > 1 ? fmt::format("CAT{}", request[1]) : "count",
          .request = request,
          .reply = reply,
          .refused = true,
          .held_by = "buffer",
          .remark = "it is ignored, because the buffer was full"};
}

}  // namespace camsim::mcb100
