#include "models/cxd4103/decoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "models/common/field_values.hpp"
#include "models/cxd4103/commands.hpp"
#include "models/cxd4103/firmware/exposure.hpp"

namespace camsim::cxd4103 {
namespace {

constexpr const char* names_by_code[] = {
    "unknown command",       "register read",       "register write",       "EEPROM category read",
    "EEPROM category write", "EEPROM address read", "EEPROM address write", "EEPROM batch write"};

std::string command_in(const Bytes& request) {
  return names_by_code[request.size() > 1 && request[1] < std::size(names_by_code) ? request[1]
                                                                                   : 0];
}

std::optional<Physical> measure_parameter(const Field& field, int value, const Parameters& p) {
  constexpr std::string_view gains[] = {"AGCCNT",  "AGCMIN",  "AGCMAXL", "AGCMAXH",   "ASPRSTA",
                                        "ASPREND", "CSPRSTA", "CSPREND", "CRONPOINT", "CROFFPOINT"};
  const std::string_view name = field.name;
  const Mode& mode = mode_for(p.get("MODESEL"));
  if (std::ranges::count(gains, name) != 0) return Physical{agc_decibels(value), "dB"};
  if (name == "SHUTMAX") return Physical{shutter_seconds(mode, value / 255.0), "s"};
  if (name == "SHTSEL") return Physical{shutter_seconds(mode, p.get("SHUTMAX"), value), "s"};
  if (name == "BPSSEL") return Physical{1.0 * baud_for(value), "baud"};
  return factor_of(field, value);
}

}  // namespace

std::vector<std::string> command_names() {
  return {std::begin(names_by_code) + 1, std::end(names_by_code)};
}

Exchange decode(const Bytes& request, const Bytes& reply, const Parameters& parameters) {
  Exchange exchange{command_in(request), request, reply};
  const Byte code = request[1];
  if (code == Commands::eeprom_batch_write) return exchange;
  const int address = at(request[2], request[3]);
  exchange.detail = code >= Commands::eeprom_address_read
                        ? fmt::format("{:03X}h", address)
                        : fmt::format("CAT{} byte {}", request[2], request[3]);
  if (code > Commands::eeprom_category_read) return exchange;
  // The reply to a write repeats its data.
  exchange.written = code == Commands::register_write;
  exchange.fields = measured(
      fields_in(parameters, address, ByteView(reply).subspan(1)),
      [&](const Field& field, int value) { return measure_parameter(field, value, parameters); });
  return exchange;
}

Exchange decode_refusal(const Bytes& request, Byte code, std::string_view cause) {
  return {.command = command_in(request),
          .request = request,
          .reply = {code},
          .detail = fmt::format("error {:02X} ({})", code, cause),
          .refused = true};
}

}  // namespace camsim::cxd4103
