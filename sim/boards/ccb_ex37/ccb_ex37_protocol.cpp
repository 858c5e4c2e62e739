#include "sim/boards/ccb_ex37/ccb_ex37_protocol.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/ccb_ex37/command_table.hpp"
#include "models/ccb_ex37/decoding.hpp"
#include "models/ccb_ex37/rules.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace ccb_ex37 {
namespace {

constexpr int data_offset = 3;
/// T2, within which DONE is due.
constexpr Time longest_write = 10s;

bool is_whole_packet(ByteView bytes) {
  return bytes.size() > data_offset && bytes.size() == bytes[2] + data_offset + 1U;
}

std::optional<Packet> packet_in(ByteView bytes) {
  if (!is_whole_packet(bytes)) return std::nullopt;
  std::optional<Packet> packet;
  PacketReceiver receiver;
  for (const Byte byte : bytes) packet = receiver.receive(byte, true);
  return packet && !packet->error ? packet : std::nullopt;
}

/// Null unless the request is for a function.
const FunctionSpec* function_in(ByteView request) {
  return request.size() > 1 && request[0] < RRQ_MIR ? with_code(functions, request[1]) : nullptr;
}

std::string id_cell_name(int place) { return fmt::format("character {} of the ID", place + 1); }

bool is_motor(Function id) { return std::ranges::count(Lens::motors, id) != 0; }

std::vector<ReplyValue> status_values(const FunctionSpec& function) {
  using enum ReplyValue::Source;
  const std::string name(function.name);
  const bool may_move = function.has_auto || is_motor(function.id);
  std::vector<ReplyValue> values{
      {"the limit flags of " + name, {data_offset, 0, 4}, may_move ? light : state}};
  if (!function.has_auto) return values;
  values.push_back({"ONE_SHOT_" + name, {data_offset, 6, 1}, memory});
  values.push_back({"AUTO_" + name, {data_offset, 7, 1}, memory});
  return values;
}

std::vector<ReplyValue> data_values(const Exchange& exchange) {
  using enum ReplyValue::Source;
  std::vector<ReplyValue> values;
  switch (exchange.request[0]) {
    case RRQ_STR:
      return status_values(*function_in(exchange.request));
    case RRQ_VER:
      return {{"model_id", {data_offset}}, {"version", {data_offset + 1}}};
    case RRQ_SYS_BAS:
      return {{"id_length", {data_offset}},
              {"preset_channels", {data_offset + 1}},
              {"preset_channels", {data_offset + 2}}};
    case RRQ_ID:
      for (int n = 0; n < exchange.reply[2]; ++n)
        values.push_back({id_cell_name(n), {data_offset + n}, memory});
      return values;
    default:
      for (const NamedValue& field : exchange.fields) {
        const Bits bits{data_offset + 2 * static_cast<int>(values.size()), 0,
                        exchange.request[0] == RRQ_MSR ? 8 : 16};
        values.push_back({field.name, bits, exchange.request[0] == RRQ_HLIMIT ? design : memory});
      }
      return values;
  }
}

}  // namespace
}  // namespace ccb_ex37

Protocol::Traits CcbEx37Protocol::traits() const {
  return {.longest_busy = ccb_ex37::longest_write, .busy_rule = &ccb_ex37::rule::before_done};
}

bool CcbEx37Protocol::is_request(ByteView bytes) const {
  return ccb_ex37::packet_in(bytes) && with_code(ccb_ex37::command_specs, bytes[0]) != nullptr;
}

bool CcbEx37Protocol::ends_reply(ByteView bytes) const { return ccb_ex37::is_whole_packet(bytes); }

bool CcbEx37Protocol::is_completion(ByteView message) const {
  return message[0] == static_cast<Byte>(ccb_ex37::Response::done);
}

std::optional<Exchange> CcbEx37Protocol::decode(const Exchange& ours, const Bytes& reply) const {
  using namespace ccb_ex37;
  if (!packet_in(reply) || reply[1] != 0) return std::nullopt;
  const auto kind = static_cast<Response>(reply[0]);
  if (ours.request.empty()) {
    if (reply[2] != 0 || (kind != Response::done && kind != Response::pend)) return std::nullopt;
    return Exchange{kind == Response::done ? "DONE" : "PEND", {}, reply};
  }
  const Packet request =
      packet_in(ours.request).value_or(Packet{.command = ours.request[0], .bytes = ours.request});
  if (reply[2] == (kind == Response::nak ? 1 : 0) &&
      (kind == Response::nak || kind == Response::pend))
    return ccb_ex37::decode(request, reply);
  // Only the model knows whether a request is sound, and how long the data of its reply are.
  const bool is_sound = is_whole_packet(ours.reply) &&
                        (ours.reply[0] != static_cast<Byte>(Response::nak) ||
                         ours.reply[data_offset] == static_cast<Byte>(Error::over_limit));
  const bool is_write = Commands::is_write(request);
  if (!is_sound || kind != (is_write ? Response::ack : Response::resp) ||
      reply[2] != (is_write ? 0 : ours.reply[2]))
    return std::nullopt;
  return ccb_ex37::decode(request, reply);
}

std::vector<ReplyValue> CcbEx37Protocol::values_in(const Exchange& exchange) const {
  if (!ccb_ex37::is_whole_packet(exchange.reply)) return {};
  std::vector<ReplyValue> values;
  if (exchange.reply[0] == static_cast<Byte>(ccb_ex37::Response::resp))
    values = ccb_ex37::data_values(exchange);
  values.push_back({"the checksum",
                    {static_cast<int>(exchange.reply.size()) - 1},
                    ReplyValue::Source::checksum});
  return values;
}

std::vector<StoredCell> CcbEx37Protocol::cells_stored_by(const Exchange& exchange) const {
  const std::optional<ccb_ex37::Packet> request = ccb_ex37::packet_in(exchange.request);
  std::vector<StoredCell> cells;
  if (!request || request->command != ccb_ex37::WRQ_ID) return cells;
  for (int n = 0; const Byte value : request->data)
    cells.push_back({ccb_ex37::id_cell_name(n++), value});
  return cells;
}

Protocol::Refusal CcbEx37Protocol::refusal_in(const Exchange& exchange) const {
  using namespace ccb_ex37;
  if (!exchange.refused || !is_whole_packet(exchange.reply)) return Refusal::none;
  if (exchange.reply[0] == static_cast<Byte>(Response::pend)) return Refusal::busy;
  // A step may pass a limit from one value and not from another, and auto mode takes any value.
  const FunctionSpec* function = function_in(exchange.request);
  const bool is_over_limit = exchange.reply[data_offset] == static_cast<Byte>(Error::over_limit);
  return is_over_limit && function != nullptr &&
                 (exchange.request[0] != WRQ_PARA || function->has_auto)
             ? Refusal::state
             : Refusal::request;
}

Protocol::Keeper CcbEx37Protocol::keeper_of(const Field& field) const {
  using namespace ccb_ex37;
  const std::size_t place = field.bits.address / function_bytes;
  if (place >= std::size(functions)) return Keeper::nobody;
  const Function id = functions[place].id;
  if (field.name.starts_with("ONE_SHOT"))
    return camera_.registers().one_shot(id) ? Keeper::light : Keeper::nobody;
  if (field.bits.address != address_of(id)) return Keeper::nobody;
  if (camera_.registers().firmware_controls(id)) return Keeper::light;
  return is_motor(id) ? Keeper::motor : Keeper::nobody;
}

bool CcbEx37Protocol::depends_on_settings(const Rule& rule) const {
  return rule.name == ccb_ex37::rule::write_in_auto.name;
}

Time CcbEx37Protocol::busy_after(const Exchange& exchange) const {
  return exchange.written ? ccb_ex37::longest_write : Time{};
}

std::optional<ReplyTiming> CcbEx37Protocol::reply_timing(const Exchange& /*exchange*/) const {
  return ReplyTiming{.spread = camera_.raster().fields(1)};  // It answers at the next VD.
}

std::optional<ReplyTiming> CcbEx37Protocol::completion_timing(const Exchange& write) const {
  using namespace ccb_ex37;
  if (!write.written) return std::nullopt;
  ReplyTiming timing{.constants = {"done_fields"}};
  const Byte command = write.request.empty() ? 0 : write.request[0];
  const FunctionSpec* function = function_in(write.request);
  // A one-shot, the end of an automatic mode and a preset send the motors anywhere.
  timing.follows_light = command == 0 || command == WRQ_STR || command == TRC_LDL_PRE ||
                         command == TRC_LDA_PRE || command == TRC_SZF_PRE;
  if (function == nullptr || !is_motor(function->id) || command == WRQ_ULIMIT) return timing;
  timing.constants.push_back(fmt::format("lens.{}_speed", lower_case(function->name)));
  timing.registers = {fmt::format("PR_{}", function->name)};
  return timing;
}

}  // namespace camsim
