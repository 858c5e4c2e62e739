#include "sim/boards/ss11x/ss11x_protocol.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/common/shared_rules.hpp"
#include "models/cxd4103/controls.hpp"
#include "models/cxd4103/decoding.hpp"
#include "models/cxd4103/rules.hpp"

namespace camsim {
namespace {

using cxd4103::Commands;

Byte ss11x_command(const Exchange& exchange) {
  return exchange.request.size() > 1 ? exchange.request[1] : 0;
}

std::size_t ss11x_reply_length(ByteView request) {
  if (request[1] == Commands::register_write) return request.size() - 3;
  const bool reads = request[1] == Commands::register_read || Commands::reads_eeprom(request[1]);
  return reads ? request[4] + 1U : 2;
}

bool ss11x_measures(const Field& field, const cxd4103::Parameters& p) {
  const std::string_view name = field.spec->name;
  const auto is_among = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::count(names, name) != 0;
  };
  const int category = cxd4103::category_of(field.bits.address);
  if (name == "AWBOUT#") return true;
  if (p.is("CPUHOLD")) return false;
  if (category == 11 && is_among({"HCNT#", "VCNT#", "DETLV#", "SD#"}))
    return p.is("DYNDETON") || p.is("ADJMODE");
  if (category == 12 && name == "CROFFJUDG") return p.is("CROFFCTLON");
  if (category == 15 && is_among({"PLRGAIN", "PLBGAIN"})) return p.is("AWBMODE");
  if (p.is("ADJMODE") && is_among({"CCDLEV", "AGCMIN", "AGCMINFIN", "BLMDETFIN"})) return true;
  if (cxd4103::control_of(field.bits, p) == nullptr) return false;
  // In CAT2, these follow the gain. The controls of CAT1, 7 and 17 route the sync.
  if (category == 2) return is_among({"VHAPG", "YGAIN", "RYGAIN#", "BYGAIN#", "RYHUE#", "BYHUE#"});
  return category != 1 && category != 7 && category != 17;
}

}  // namespace

std::string ss11x_address_name(int address) {
  return fmt::format("CAT{} byte {}", cxd4103::category_of(address), cxd4103::byte_of(address));
}

Protocol::Traits Ss11xProtocol::traits() const {
  const Raster raster = dsp_.mode().raster();
  return {.write_lag = raster.fields(1),
          .longest_busy = raster.fields(Commands::busy_fields(Commands::eeprom_batch_write)), .busy_rule = &cxd4103::rule::eeprom_busy};
}

std::vector<std::string> Ss11xProtocol::settings_for_baud(int baud) const {
  if (baud != cxd4103::baud_for(0)) return {};
  return {"BPSSEL=0"};
}

bool Ss11xProtocol::is_request(ByteView bytes) const {
  if (bytes.size() < 5 || bytes.size() > cxd4103::longest_packet || bytes[0] != bytes.size())
    return false;
  return bytes[1] >= Commands::register_read && bytes[1] <= Commands::eeprom_batch_write &&
         (bytes.size() == 5 || Commands::carries_data(bytes[1]));
}

bool Ss11xProtocol::ends_reply(ByteView bytes) const {
  return bytes.size() >= bytes[0] || Commands::cause_of(bytes[0]).has_value();
}

std::optional<Exchange> Ss11xProtocol::decode(const Exchange& ours, const Bytes& reply) const {
  const Bytes& request = ours.request;
  if (const auto cause = Commands::cause_of(reply[0]); cause && reply.size() == 1)
    return cxd4103::decode_refusal(request, reply[0], *cause);
  if (!is_request(request) || reply[0] != reply.size() ||
      reply.size() != ss11x_reply_length(request))
    return std::nullopt;
  return cxd4103::decode(request, reply, dsp_.parameters());
}

std::vector<ReplyValue> Ss11xProtocol::values_in(const Exchange& exchange) const {
  if (exchange.refused || exchange.reply.empty()) return {};
  const Bytes& request = exchange.request;
  const int address = cxd4103::at(request[2], request[3]);
  const int count = static_cast<int>(exchange.reply.size()) - 1;
  std::vector<ReplyValue> values;
  if (request[1] <= Commands::register_write) {
    values = register_values(dsp_.parameters(), address, count, 1, ss11x_address_name);
    // The reply to a write repeats its data.
    for (ReplyValue& value : values)
      value.source = exchange.written ? ReplyValue::Source::design : value.source;
  } else if (Commands::reads_eeprom(request[1])) {
    const int first =
        request[1] == Commands::eeprom_category_read ? cxd4103::stored_at(address) : address;
    for (int n = 0; n < count; ++n)
      values.push_back(
          {fmt::format("EEPROM {:03X}h", first + n), {n + 1}, ReplyValue::Source::memory});
  }
  return values;
}

Protocol::Refusal Ss11xProtocol::refusal_in(const Exchange& exchange) const {
  using cxd4103::Error;
  if (!exchange.refused || exchange.reply.empty()) return Refusal::none;
  const auto error = static_cast<Error>(exchange.reply[0]);
  if (error == Error::eeprom_busy) return Refusal::busy;
  // A blank EEPROM takes nothing but a batch write.
  const bool needs_eeprom = ss11x_command(exchange) >= Commands::eeprom_category_read;
  return error == Error::access && needs_eeprom ? Refusal::state : Refusal::request;
}

Protocol::Keeper Ss11xProtocol::keeper_of(const Field& field) const {
  const cxd4103::Parameters& p = dsp_.parameters();
  if (ss11x_measures(field, p)) return Keeper::light;
  const bool is_written = cxd4103::control_of(field.bits, p) != nullptr ||
                          dsp_.port_drivers().inputs_for(field.bits, p).any();
  return is_written ? Keeper::firmware : Keeper::nobody;
}

bool Ss11xProtocol::depends_on_settings(const Rule& rule) const {
  namespace r = cxd4103::rule;
  return std::ranges::count(std::array{r::crossed_limits.name, r::digital_mode.name,
                                       r::eeprom_without_cpuhold.name, r::line_lock_mode.name,
                                       r::overwritten_by_firmware.name, r::overwritten_by_port.name,
                                       r::reserved_bits.name, shared_rule::register_read_only.name},
                            rule.name) != 0;
}

Time Ss11xProtocol::busy_after(const Exchange& exchange) const {
  if (exchange.refused) return {};
  return dsp_.mode().raster().fields(Commands::busy_fields(ss11x_command(exchange)));
}

std::optional<ReplyTiming> Ss11xProtocol::reply_timing(const Exchange& exchange) const {
  // The firmware serves nobody in the two lines after VD.
  ReplyTiming timing{.spread = dsp_.mode().raster().lines(2)};
  if (exchange.refused) return timing;
  timing.constants = {Commands::reads_eeprom(ss11x_command(exchange)) ? "serial.eeprom_delay"
                                                                      : "serial.reply_delay"};
  return timing;
}

}  // namespace camsim
