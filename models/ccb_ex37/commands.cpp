#include "models/ccb_ex37/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "models/ccb_ex37/command_table.hpp"
#include "models/ccb_ex37/rules.hpp"

namespace camsim::ccb_ex37 {
namespace {

// The bits of IQR. Their order is documented, and their places assumed.
constexpr Byte has_hlr = 0x01, has_ulr = 0x02, has_pr = 0x04;
constexpr Byte unused_status_bits = 0x30;

Bytes accept() { return response(Response::ack); }
Bytes respond(const Bytes& data) { return response(Response::resp, data); }

/// Low byte first.
Bytes respond_with_number(std::uint32_t number, int length) {
  Bytes data(length);
  for (int n = 0; n < length; ++n) data[n] = static_cast<Byte>(number >> 8 * n);
  return respond(data);
}

}  // namespace

bool Commands::is_write(const Packet& packet) {
  const CommandSpec* spec = with_code(command_specs, packet.command);
  return !packet.error && spec != nullptr && spec->length.low > 0;
}

std::optional<Bytes> Commands::refusal(const Packet& packet) const {
  if (packet.error == Error::reception)
    return refuse(Error::reception, "a packet was cut short or garbled");
  const std::string command = fmt::format("command {:02X}", packet.command);
  if (packet.error) return refuse(Error::checksum, command + " had a wrong checksum");
  const CommandSpec* spec = with_code(command_specs, packet.command);
  if (spec == nullptr) return refuse(Error::command, "there is no " + command);

  const FunctionSpec* function = with_code(functions, packet.function);
  const ModeSpec* mode = with_code(modes, packet.function);
  const bool for_function = packet.command < RRQ_MIR;
  const bool for_mode = !for_function && packet.command < TRC_LDL_PRE;
  if (for_function ? function == nullptr : for_mode ? mode == nullptr : packet.function != 0) {
    return refuse(Error::function,
                  fmt::format("{} has no function {:02X}", command, packet.function));
  }
  if (!spec->length.holds(static_cast<int>(packet.data.size()))) {
    // 24h is for writes alone.
    return refuse_with(is_write(packet) ? Error::invalid_data : Error::reception,
                       Error::invalid_data,
                       fmt::format("{} came with {} bytes of data", command, packet.data.size()));
  }
  if (for_function) return check_function(packet, *function);
  if (!for_mode) return check_camera(packet);
  if (packet.command != WRQ_MSR || mode->offers(packet.data[0])) return std::nullopt;
  return refuse(Error::invalid_data,
                fmt::format("there is no {} mode {}", mode->name, packet.data[0]));
}

std::optional<Bytes> Commands::check_function(const Packet& packet,
                                              const FunctionSpec& function) const {
  switch (packet.command) {
    case RRQ_ULIMIT:
      if (function.has_auto) return std::nullopt;
      return refuse(Error::no_data, fmt::format("{} has no user limits", function.name));
    case WRQ_STR: {
      const Byte status = packet.data[0];
      if ((status & (unused_status_bits | (function.has_auto ? 0 : auto_bit))) == 0)
        return std::nullopt;
      return refuse(Error::invalid_data,
                    fmt::format("the status of {} cannot be {:02X}", function.name, status));
    }
    case WRQ_ULIMIT:
      return check_user_limits(packet, function);
    default:
      if (!is_write(packet)) return std::nullopt;
      return check_parameter(function.id, wanted_parameter(packet, function.id), Error::over_limit);
  }
}

std::optional<Bytes> Commands::check_user_limits(const Packet& packet,
                                                 const FunctionSpec& function) const {
  const Function id = function.id;
  if (!function.has_auto)
    return refuse(Error::invalid_data, fmt::format("{} has no user limits", function.name));
  for (int lane = 0; lane < lanes_of(id); ++lane) {
    const Span hardware = registers_.hardware_limits(id, lane);
    const int low = lane_in(packet.word(0), id, lane);
    const int high = lane_in(packet.word(2), id, lane);
    if (low <= high && hardware.holds(low) && hardware.holds(high)) continue;
    return refuse(Error::invalid_data,
                  fmt::format("{} to {} is not a part of {}'s {} to {}", low, high, function.name,
                              hardware.low, hardware.high));
  }
  return std::nullopt;
}

std::optional<Bytes> Commands::check_parameter(Function id, Lanes values, Error answer) const {
  for (int lane = 0; lane < lanes_of(id) && !registers_.automatic(id); ++lane) {
    const Span limits = registers_.hardware_limits(id, lane);
    if (limits.holds(values[lane])) continue;
    return refuse_with(answer, Error::over_limit,
                       fmt::format("{} is outside {}'s {} to {}", values[lane], spec_of(id).name,
                                   limits.low, limits.high));
  }
  return std::nullopt;
}

std::optional<Bytes> Commands::check_camera(const Packet& packet) const {
  if (!is_write(packet)) return std::nullopt;
  if (packet.command == WRQ_ID) {
    if (std::ranges::max(packet.data) <= 0x7F) return std::nullopt;
    return refuse(Error::invalid_data, "the ID is not ASCII");
  }
  if (packet.command == TRC_SZF_PRE) {
    // Neither motor starts unless both can. 25h is not among this command's codes.
    if (auto nak = check_parameter(Function::zoom, {packet.word(0)}, Error::invalid_data))
      return nak;
    return check_parameter(Function::focus, {packet.word(2)}, Error::invalid_data);
  }
  const int channel = packet.data[0];
  if (channel > figures_.preset_channels)
    return refuse(Error::invalid_data, fmt::format("there is no preset channel {}", channel));
  if (packet.command >= TRC_STL_PRE && channel == 0)
    return refuse(Error::invalid_data, "channel 0 can only be loaded");
  return std::nullopt;
}

Bytes Commands::execute(const Packet& packet) {
  if (auto nak = refusal(packet)) return *nak;
  if (packet.command < RRQ_MIR) return on_function(packet, *with_code(functions, packet.function));
  if (packet.command < TRC_LDL_PRE) return on_mode(packet, *with_code(modes, packet.function));
  return on_camera(packet);
}

Bytes Commands::on_function(const Packet& packet, const FunctionSpec& function) {
  const Function id = function.id;
  const auto limits_at = [&](Offset offset) {
    return response(Response::resp, registers_.bytes().subspan(address_of(id, offset), 4));
  };
  const int last_lane = lanes_of(id) - 1;
  switch (packet.command) {
    case RRQ_PARA:
      return respond_with_number(
          lens_.position(id) | lens_.position(id, last_lane) << 8 * last_lane, 2);
    case RRQ_STR:
      return respond_with_number(status_of(function), 1);
    case RRQ_IQR:
      return respond_with_number(
          has_hlr | has_pr | (function.has_auto ? has_ulr | one_shot_bit | auto_bit : 0), 1);
    case RRQ_HLIMIT:
      return limits_at(hlr);
    case RRQ_ULIMIT:
      return limits_at(ulr);
    case WRQ_STR:
      write_status(function, packet.data[0]);
      return accept();
    case WRQ_ULIMIT:
      for (int n = 0; n < 4; ++n) registers_.set_byte(address_of(id, ulr + n), packet.data[n]);
      return accept();
    default:
      write_parameter(id, wanted_parameter(packet, id));
      return accept();
  }
}

Bytes Commands::on_mode(const Packet& packet, const ModeSpec& mode) {
  if (packet.command == RRQ_MIR) return respond_with_number(mode.available, 4);
  if (packet.command == RRQ_MSR) return respond_with_number(registers_.mode(mode.id), 1);
  registers_.set_byte(address_of(mode.id), packet.data[0]);
  return accept();
}

Bytes Commands::on_camera(const Packet& packet) {
  switch (packet.command) {
    case RRQ_SYS_BAS:
      return respond_with_number(
          figures_.id_length | figures_.preset_channels << 8 | figures_.preset_channels << 16, 4);
    case RRQ_VER:
      return respond({figures_.model_id, figures_.version});
    case RRQ_ID:
      return respond(store_.id());
    case WRQ_ID:
      store_.set_id(packet.data);
      return accept();
    case TRC_SZF_PRE:
      write_parameter(Function::zoom, {packet.word(0)});
      write_parameter(Function::focus, {packet.word(2)});
      return accept();
    default: {
      const bool lens = packet.command == TRC_LDL_PRE || packet.command == TRC_STL_PRE;
      const Preset kind = lens ? Preset::lens : Preset::all;
      packet.command >= TRC_STL_PRE ? store_.save(kind, packet.data[0], registers_)
                                    : store_.load(kind, packet.data[0], registers_);
      return accept();
    }
  }
}

Byte Commands::status_of(const FunctionSpec& function) const {
  const Function id = function.id;
  int status = registers_.byte(address_of(id, str)) & (one_shot_bit | auto_bit);
  for (int lane = 0; lane < lanes_of(id); ++lane) {
    const auto reached = [at = lens_.position(id, lane)](Span span) {
      return (at <= span.low ? 1 : 0) | (at >= span.high ? 2 : 0);
    };
    status |= reached(registers_.hardware_limits(id, lane));
    if (function.has_auto) status |= reached(registers_.user_limits(id, lane)) << 2;
  }
  return static_cast<Byte>(status);
}

Commands::Lanes Commands::wanted_parameter(const Packet& packet, Function id) const {
  if (packet.command == WRQ_PARA)
    return {lane_in(packet.word(0), id, 0), lane_in(packet.word(0), id, 1)};
  const int step = packet.command == TRC_INC_PARA ? packet.data[0] : -packet.data[0];
  return {registers_.value(id) + step, registers_.value(id, lanes_of(id) - 1) + step};
}

void Commands::write_status(const FunctionSpec& function, Byte status) {
  if ((status & one_shot_bit) != 0 && ((status & auto_bit) != 0 || !function.has_auto)) {
    report_misuse(rule::one_shot_ignored,
                  fmt::format("the one-shot of {} was ignored", function.name));
    status &= ~one_shot_bit;
  }
  registers_.set_byte(address_of(function.id, str), status & (one_shot_bit | auto_bit));
}

void Commands::write_parameter(Function id, Lanes values) {
  if (registers_.automatic(id)) {
    return report_misuse(
        rule::write_in_auto,
        fmt::format("{} is automatic, so the write was ignored", spec_of(id).name));
  }
  for (int lane = 0; lane < lanes_of(id); ++lane) registers_.set_value(id, values[lane], lane);
}

}  // namespace camsim::ccb_ex37
