#include "sim/host/serial/com_port.hpp"

#include <utility>

namespace camsim {
namespace rfc2217 {
namespace {

enum Code : Byte {
  signature,
  baud_rate,
  data_size,
  parity,
  stop_size,
  set_control,
  line_state,
  modem_lines,
  suspend,
  resume,
  line_mask,
  modem_mask,
  purge,
};

enum Control : Byte {
  no_outbound_flow = 1,
  ask_break = 4,
  break_off = 6,
  ask_dtr,
  dtr_on,
  dtr_off,
  ask_rts,
  rts_on,
  rts_off,
  ask_inbound_flow,
  no_inbound_flow,
  dcd_flow = 17,
  dsr_flow = 19,
};

constexpr Byte reply_offset = 100;
constexpr Byte no_parity = 1;
constexpr Byte cts_bit = 0x10, dsr_bit = 0x20;

}  // namespace
}  // namespace rfc2217

void ComPort::obey(Byte code, ByteView value) {
  using namespace rfc2217;
  const Byte first = value.empty() ? 0 : value[0];
  // pyserial never says WILL if our DO reaches it first, so a command counts as agreement too.
  start_reporting();
  switch (code) {
    case signature:
      if (value.empty()) {
        const std::string text = "camsim " + std::string(simulation_.board_name());
        telnet_.send_com_port(reply_offset + code, Bytes(text.begin(), text.end()));
      }
      return;
    case baud_rate:
      return set_baud(value);
    case data_size:
      return reply(code, 8);
    case parity:
      return reply(code, no_parity);
    case stop_size:
      if (first == 1 || first == 2) settings_.stop_bits = first;
      return reply(code, settings_.stop_bits);
    case set_control:
      return reply(code, control(first));
    case line_state:
      return reply(code, 0);
    case modem_lines:
      return reply(code, modem_state() & modem_mask_);
    case suspend:
    case resume:
      suspended_ = code == suspend;
      return;
    case modem_mask:
      modem_mask_ = first;
      return reply(code, first);
    case line_mask:
    case purge:  // A command waits for the bytes before it, so there are none to discard.
      return reply(code, first);
    default:
      return;
  }
}

void ComPort::reply(Byte code, Byte value) const {
  telnet_.send_com_port(rfc2217::reply_offset + code, {&value, 1});
}

void ComPort::set_baud(ByteView value) {
  std::uint32_t wanted = 0;
  for (const Byte byte : value) wanted = wanted << 8 | byte;
  if (value.size() == 4 && wanted >= 50 && wanted <= 4'000'000) settings_.baud = wanted;
  const int baud = settings_.baud.value_or(simulation_.board().serial()->device_baud());
  Bytes answer;
  for (const int shift : {24, 16, 8, 0}) answer.push_back(static_cast<Byte>(baud >> shift));
  telnet_.send_com_port(rfc2217::reply_offset + rfc2217::baud_rate, answer);
}

Byte ComPort::control(Byte request) {
  using namespace rfc2217;
  if (request < ask_break || request == dcd_flow || request == dsr_flow) return no_outbound_flow;
  if (request <= break_off) return break_off;
  if (request >= ask_inbound_flow) return no_inbound_flow;
  const bool dtr = request <= dtr_off;
  const std::string name = dtr ? "DTR" : "RTS";
  const Byte on = dtr ? dtr_on : rts_on;
  if (request >= on) {
    found_levels_.emplace(name, level(name));
    drive(name, request == on);
    // Before the reply, so that a client that waits for that knows how the camera answered.
    report_changes();
  }
  return level(name) ? on : on + 1;
}

const Entry* ComPort::pin(const std::string& name) const {
  const Entry* entry = simulation_.names().find(name);
  return entry != nullptr && entry->kind == Entry::Kind::pin ? entry : nullptr;
}

bool ComPort::level(const std::string& name) const {
  if (const Entry* entry = pin(name)) return std::get<double>(entry->get()) != 0;
  // Without handshake pins, the cable loops each output back, as on the pseudo-terminal.
  const auto unwired = unwired_levels_.find(name == "DSR" ? "DTR" : name == "CTS" ? "RTS" : name);
  return unwired == unwired_levels_.end() || unwired->second;
}

void ComPort::drive(const std::string& name, bool high) {
  if (pin(name) == nullptr) {
    unwired_levels_[name] = high;
  } else if (level(name) != high) {
    simulation_.set({{name, high ? "1" : "0", "RFC 2217"}});
  }
}

Byte ComPort::modem_state() const {
  return (level("CTS") ? rfc2217::cts_bit : 0) | (level("DSR") ? rfc2217::dsr_bit : 0);
}

void ComPort::start_reporting() {
  if (reported_) return;
  reported_ = modem_state();
  reply(rfc2217::modem_lines, modem_state() & modem_mask_);
}

void ComPort::report_changes() {
  if (!reported_) return;
  const Byte before = *reported_;
  const Byte state = modem_state();
  reported_ = state;
  // Each line's "has changed" bit is four places below its level.
  const Byte changes = (before ^ state) >> 4;
  const Byte report = (state | changes) & modem_mask_;
  if (changes != 0 && report != 0) reply(rfc2217::modem_lines, report);
}

void ComPort::hang_up() {
  reported_.reset();
  for (const auto& [name, high] : std::exchange(found_levels_, {})) drive(name, high);
}

}  // namespace camsim
