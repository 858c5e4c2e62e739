#include "models/ccb_ex37/decoding.hpp"

#include <fmt/core.h>

#include <optional>

#include "models/ccb_ex37/command_table.hpp"

namespace camsim::ccb_ex37 {
namespace {

std::optional<Physical> measure_function(Function id, int value) {
  if (id == Function::gain) return Physical{value / 10.0, "dB"};
  if (id == Function::shutter && value > 0) return Physical{1.0 / value, "s"};
  if (id == Function::focus && value > 0) return Physical{400.0 / value, "m"};
  if (id == Function::gamma) return Physical{value / 100.0, ""};
  if (id == Function::saturation || id == Function::sharpness) return Physical{value / 128.0, ""};
  if (id == Function::v_phase || id == Function::sc_phase) return Physical{1.0 * value, "degrees"};
  return std::nullopt;
}

NamedValue word_of(std::string_view kind, const FunctionSpec& function, ByteView data) {
  const int value = data[0] | data[1] << 8;
  return {fmt::format("{}_{}", kind, function.name), value, measure_function(function.id, value)};
}

std::vector<NamedValue> function_fields(Byte command, const FunctionSpec& f, ByteView data) {
  switch (command) {
    case RRQ_PARA:
    case WRQ_PARA:
      return {word_of("PR", f, data)};
    case RRQ_HLIMIT:
      return {word_of("HLR_LOW", f, data), word_of("HLR_HIGH", f, data.subspan(2))};
    case RRQ_ULIMIT:
    case WRQ_ULIMIT:
      return {word_of("ULR_LOW", f, data), word_of("ULR_HIGH", f, data.subspan(2))};
    case RRQ_STR:
    case WRQ_STR:
      if (!f.has_auto) return {};
      return {{fmt::format("AUTO_{}", f.name), (data[0] & auto_bit) != 0 ? 1 : 0},
              {fmt::format("ONE_SHOT_{}", f.name), (data[0] & one_shot_bit) != 0 ? 1 : 0}};
    default:
      return {};
  }
}

/// For a request that was carried out, whose function and length are therefore right.
void add_fields(Exchange& exchange, const Packet& request, ByteView data) {
  if (request.command < RRQ_MIR) {
    const FunctionSpec& function = *with_code(functions, request.function);
    exchange.fields = function_fields(request.command, function, data);
    if (exchange.fields.empty()) exchange.detail = function.name;
  } else if (request.command == RRQ_MIR) {
    exchange.detail = with_code(modes, request.function)->name;
  } else if (request.command < TRC_LDL_PRE) {
    exchange.fields = {{fmt::format("MSR_{}", with_code(modes, request.function)->name), data[0]}};
  } else if (request.command == TRC_SZF_PRE) {
    exchange.fields = {word_of("PR", spec_of(Function::zoom), data),
                       word_of("PR", spec_of(Function::focus), data.subspan(2))};
  } else if (request.command < TRC_SZF_PRE) {
    exchange.detail = fmt::format("channel {}", data[0]);
  }
}

}  // namespace

std::vector<std::string> command_names() {
  std::vector<std::string> names;
  for (const CommandSpec& spec : command_specs) names.emplace_back(spec.name);
  return names;
}

Exchange decode(const Packet& request, const Bytes& reply) {
  constexpr std::size_t header = 3;
  const CommandSpec* spec = with_code(command_specs, request.command);
  Exchange exchange{std::string(spec != nullptr ? spec->name : "unknown command"), request.bytes,
                    reply};
  const auto kind = static_cast<Response>(reply[0]);
  exchange.written = kind == Response::ack;
  exchange.refused = kind == Response::nak || kind == Response::pend;
  if (exchange.refused) {
    exchange.detail = kind == Response::nak ? fmt::format("NAK {:02X}", reply[header]) : "PEND";
  } else {
    add_fields(exchange, request,
               exchange.written ? ByteView(request.data) : ByteView(reply).subspan(header));
  }
  return exchange;
}

}  // namespace camsim::ccb_ex37
