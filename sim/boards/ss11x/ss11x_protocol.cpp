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

std::string ss11x_cell_name(int address) { return fmt::format("EEPROM {:03X}h", address); }

/// Whether a mode that is off by default has the firmware write it.
bool ss11x_may_be_adjusted(const Field& field) {
  constexpr std::string_view names[] = {"HCNT#",     "VCNT#",     "DETLV#",  "SD#",
                                        "CROFFJUDG", "PLRGAIN",   "PLBGAIN", "CCDLEV",
                                        "AGCMINFIN", "BLMDETFIN", "EVR1CNT"};
  return std::ranges::count(names, field.spec->name) != 0 ||
         cxd4103::category_of(field.bits.address) == 19;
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
          .longest_busy = raster.fields(Commands::busy_fields(Commands::eeprom_batch_write)),
          .busy_rule = &cxd4103::rule::eeprom_busy};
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
      values.push_back({ss11x_cell_name(first + n), {n + 1}, ReplyValue::Source::memory});
  }
  return values;
}

std::vector<StoredCell> Ss11xProtocol::cells_stored_by(const Exchange& exchange) const {
  const Bytes& request = exchange.request;
  if (Commands::busy_fields(ss11x_command(exchange)) == 0 || !is_request(request)) return {};
  std::vector<StoredCell> cells;
  const int address = cxd4103::at(request[2], request[3]);
  if (request[1] == Commands::eeprom_address_write) {
    for (int n = 0; const Byte value : ByteView(request).subspan(4))
      cells.push_back({ss11x_cell_name(address + n++), value});
    return cells;
  }
  const bool is_batch = request[1] == Commands::eeprom_batch_write;
  const int first = is_batch ? 0 : cxd4103::stored_at(address);
  for (int n = 0; n < (is_batch ? cxd4103::eeprom_address_limit : request[4]); ++n)
    cells.push_back({ss11x_cell_name(first + n)});
  return cells;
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
                          dsp_.port_drivers().inputs_for(field.bits, p).any() ||
                          (!p.is("CPUHOLD") && ss11x_may_be_adjusted(field));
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
  // Between the words of an EEPROM write, the firmware answers when it can.
  if (refusal_in(exchange) == Refusal::busy) return std::nullopt;
  // The firmware serves nobody in the two lines after VD.
  ReplyTiming timing{.spread = dsp_.mode().raster().lines(2)};
  if (exchange.refused) return timing;
  timing.constants = {Commands::reads_eeprom(ss11x_command(exchange)) ? "serial.eeprom_delay"
                                                                      : "serial.reply_delay"};
  return timing;
}

}  // namespace camsim
