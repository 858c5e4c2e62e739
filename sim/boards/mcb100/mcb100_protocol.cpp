#include "sim/boards/mcb100/mcb100_protocol.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/mcb100/decoding.hpp"
#include "models/mcb100/hardware.hpp"
#include "models/mcb100/rules.hpp"

namespace camsim {
namespace {
constexpr int mcb100_header = 2;
}  // namespace

std::string mcb100_address_name(int address) {
  const int page = address / mcb100::page_size;
  const int byte = address % mcb100::page_size;
  if (page == mcb100::spec_page) return fmt::format("SPEC {:02X}h", byte);
  if (page == mcb100::quadrant_page) return fmt::format("quadrant {}", byte / 2 % 4 + 1);
  return fmt::format("CAT{} byte {}", page, byte);
}

Protocol::Traits Mcb100Protocol::traits() const {
  return {.duplex = true, .longest_busy = mcb100::raster.fields(1)};
}

bool Mcb100Protocol::is_request(ByteView bytes) const {
  return bytes.size() >= mcb100_header && bytes[0] == bytes.size() && bytes[1] >= 1 &&
         bytes[1] <= mcb100::last_category;
}

std::optional<Exchange> Mcb100Protocol::decode(const Exchange& ours, const Bytes& reply) const {
  const Bytes& request = ours.request;
  if (reply.size() != request.size() || reply[0] > 1) return std::nullopt;
  if (reply[0] == 1) return mcb100::decode_turned_away(request, reply);
  if (!is_request(request)) return std::nullopt;
  if (!ours.written)
    return mcb100::decode({request[1], {request.begin() + mcb100_header, request.end()}, reply},
                          parameters_);
  return Protocol::decode(ours, reply);
}

std::vector<ReplyValue> Mcb100Protocol::values_in(const Exchange& exchange) const {
  using enum ReplyValue::Source;
  std::vector<ReplyValue> values{{"the flag for a full buffer", {0}}};
  if (exchange.refused || exchange.reply.size() <= mcb100_header) return values;
  const int category = exchange.request[1];
  const int count = static_cast<int>(exchange.reply.size()) - mcb100_header;
  const int buffered = std::min(count, mcb100::buffer_part(category).size);
  const int own = std::min(count, mcb100::category_sizes[category]);
  const int from_eeprom = parameters_.is("E2RSW") ? buffered : 0;
  const auto add_byte = [&](int n, std::string_view what, ReplyValue::Source source) {
    values.push_back(
        {fmt::format("CAT{} byte {} ({})", category, n + 1, what), {mcb100_header + n}, source});
  };
  for (int n = 0; n < from_eeprom; ++n) add_byte(n, "from the EEPROM", state);
  for (int n = std::max(own, from_eeprom); n < buffered; ++n) add_byte(n, "of a mean", light);
  for (ReplyValue& value : register_values(parameters_, mcb100::at(category, 1 + from_eeprom),
                                           std::max(own - from_eeprom, 0),
                                           mcb100_header + from_eeprom, mcb100_address_name)) {
    value.may_be_blank = buffered == 0;
    values.push_back(std::move(value));
  }
  return values;
}

Protocol::Refusal Mcb100Protocol::refusal_in(const Exchange& exchange) const {
  return exchange.refused ? Refusal::busy : Refusal::none;
}

Protocol::Keeper Mcb100Protocol::keeper_of(const Field& field) const {
  const mcb100::Parameters& p = parameters_;
  const int category = field.bits.address / mcb100::page_size;
  if (p.is("MCR") || field.spec->access == Access::reserved) return Keeper::nobody;
  const bool is_automatic = (category == 5 && !p.is("AE")) || (category == 6 && !p.is("AWB"));
  return is_automatic ? Keeper::light : Keeper::nobody;
}

bool Mcb100Protocol::depends_on_settings(const Rule& rule) const {
  return rule.name == mcb100::rule::eeprom_protected.name ||
         rule.name == mcb100::rule::modes_without_sw.name;
}

Time Mcb100Protocol::busy_after(const Exchange& exchange) const {
  return exchange.refused ? Time{} : mcb100::raster.fields(1);
}

std::optional<ReplyTiming> Mcb100Protocol::reply_timing(const Exchange& /*exchange*/) const {
  return ReplyTiming{.constants = {"serial.reply_lag"}};
}

}  // namespace camsim
