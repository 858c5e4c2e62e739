#include "sim/host/serial/com_port.hpp"

#include <sys/ioctl.h>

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
  ask_outbound_flow,
  no_outbound_flow,
  outbound_xoff,
  outbound_hardware,
  ask_break,
  break_on,
  break_off,
  ask_dtr,
  dtr_on,
  dtr_off,
  ask_rts,
  rts_on,
  rts_off,
  ask_inbound_flow,
  no_inbound_flow,
  inbound_xoff,
  inbound_hardware,
  dcd_flow,
  dtr_flow,
  dsr_flow,
};

constexpr Byte reply_offset = 100;
constexpr Byte cts_bit = 0x10, dsr_bit = 0x20, carrier_bit = 0x80;
constexpr Byte data_ready = 0x01, transmitter_empty = 0x60;
constexpr Byte damage_bits[] = {0, 0x04, 0x08, 0x10};  // In the order of Uart::Damage.
constexpr Byte purge_received = 1, purge_unsent = 2;
constexpr Byte xon = 0x11, xoff = 0x13;

}  // namespace
}  // namespace rfc2217

bool ComPort::waits_for_earlier_bytes(Byte code) {
  return code >= rfc2217::baud_rate && code <= rfc2217::set_control;
}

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
    case parity:
    case stop_size:
      return set_framing(code, first);
    case set_control:
      if (first <= dsr_flow) reply(code, control(first));
      return;
    case rfc2217::line_state:
      return reply(code, line_state() & line_mask_);
    case modem_lines:
      return reply(code, modem_state() & modem_mask_);
    case suspend:
    case resume:
      suspended_ = code == suspend;
      return;
    case modem_mask:
    case line_mask:
      (code == modem_mask ? modem_mask_ : line_mask_) = first;
      return reply(code, first);
    case purge:
      if (first == 0 || first > (purge_received | purge_unsent)) return;
      if ((first & purge_received) != 0) purge_received_();
      if ((first & purge_unsent) != 0) uart_.discard();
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
  LineFormat format = uart_.format();
  if (value.size() == 4 && wanted >= 50 && wanted <= 4'000'000) format.baud = wanted;
  uart_.configure(format, uart_.obeys_cts());
  const int baud = format.baud.value_or(simulation_.board().serial()->device_baud());
  Bytes answer;
  for (const int shift : {24, 16, 8, 0}) answer.push_back(static_cast<Byte>(baud >> shift));
  telnet_.send_com_port(rfc2217::reply_offset + rfc2217::baud_rate, answer);
}

void ComPort::set_framing(Byte code, Byte wanted) {
  LineFormat format = uart_.format();
  const auto choose = [&](int present, int least, int most) {
    const int chosen = wanted >= least && wanted <= most ? wanted : present;
    reply(code, chosen);
    return chosen;
  };
  if (code == rfc2217::data_size) format.word.data_bits = choose(format.word.data_bits, 5, 8);
  if (code == rfc2217::stop_size) format.stop_bits = choose(format.stop_bits, 1, 2);
  if (code == rfc2217::parity) {
    format.word.parity =
        static_cast<Parity>(choose(static_cast<int>(format.word.parity) + 1, 1, 5) - 1);
  }
  uart_.configure(format, uart_.obeys_cts());
}

Byte ComPort::control(Byte request) {
  using namespace rfc2217;
  if (request < ask_break || request >= ask_inbound_flow) return control_flow(request);
  if (request >= ask_rts) return control_line(TIOCM_RTS, request, rts_on);
  if (request >= ask_dtr) return control_line(TIOCM_DTR, request, dtr_on);
  if (request != ask_break) uart_.set_break(request == break_on);
  return uart_.breaking() ? break_on : break_off;
}

/// An outbound choice holds for both ways. Our buffer never fills, so inbound control never acts.
Byte ComPort::control_flow(Byte request) {
  using namespace rfc2217;
  if (request >= no_outbound_flow && request <= outbound_hardware) {
    outbound_flow_ = request;
    inbound_flow_ = request - no_outbound_flow + no_inbound_flow;
    uart_.configure(uart_.format(), request == outbound_hardware);
    if (request != outbound_xoff) uart_.set_stopped(false);
  }
  if (request >= no_inbound_flow && request <= inbound_hardware) inbound_flow_ = request;
  const bool outbound = request < ask_break || request == dcd_flow || request == dsr_flow;
  return outbound ? outbound_flow_ : inbound_flow_;
}

Byte ComPort::control_line(int line, Byte request, Byte on) {
  if (request >= on) {
    found_levels_ |= uart_.lines() & line & ~driven_lines_;
    driven_lines_ |= line;
    uart_.drive(line, request == on ? line : 0);
    // Before the reply, so that a client that waits for that knows how the camera answered.
    report_changes();
  }
  return (uart_.lines() & line) != 0 ? on : on + 1;
}

void ComPort::hear(Byte byte, Uart::Damage damage) {
  using namespace rfc2217;
  if (outbound_flow_ == outbound_xoff && (byte == xon || byte == xoff))
    return uart_.set_stopped(byte == xoff);
  const Byte news = damage_bits[static_cast<int>(damage)] | data_ready;
  if ((news & line_mask_) != 0) reply(rfc2217::line_state, (news | line_state()) & line_mask_);
  telnet_.send_data(byte);
}

Byte ComPort::modem_state() const {
  const int lines = uart_.lines();
  return ((lines & TIOCM_CTS) != 0 ? rfc2217::cts_bit : 0) |
         ((lines & TIOCM_DSR) != 0 ? rfc2217::dsr_bit : 0) |
         ((lines & TIOCM_CD) != 0 ? rfc2217::carrier_bit : 0);
}

Byte ComPort::line_state() const { return uart_.unsent() == 0 ? rfc2217::transmitter_empty : 0; }

void ComPort::start_reporting() {
  if (reported_) return;
  reported_ = modem_state();
  reported_line_ = line_state();
  reply(rfc2217::modem_lines, modem_state() & modem_mask_);
}

void ComPort::report_changes() {
  if (!reported_) return;
  const Byte state = modem_state();
  // Each line's "has changed" bit is four places below its level.
  const Byte changes = (std::exchange(*reported_, state) ^ state) >> 4;
  const Byte report = (state | changes) & modem_mask_;
  if (changes != 0 && report != 0) reply(rfc2217::modem_lines, report);

  const Byte line = line_state();
  if (std::exchange(reported_line_, line) != line && (line & line_mask_) != 0)
    reply(rfc2217::line_state, line & line_mask_);
}

void ComPort::hang_up() {
  reported_.reset();
  uart_.close();
  uart_.drive(std::exchange(driven_lines_, 0), found_levels_);
}

}  // namespace camsim
