// One RFC 2217 client's settings and modem lines. A reply holds the value that is in force, which
// is how the client learns that a setting was refused.
#pragma once

#include <functional>
#include <optional>

#include "sim/host/serial/host_uart.hpp"
#include "sim/host/serial/telnet.hpp"

namespace camsim {

class ComPort {
 public:
  /// `purge_received` drops what has come from the device and not yet gone to the client.
  ComPort(Simulation& simulation, HostUart& uart, const Telnet& telnet,
          std::function<void()> purge_received)
      : simulation_(simulation),
        uart_(uart),
        telnet_(telnet),
        purge_received_(std::move(purge_received)) {}

  /// Returns whether the client has asked us to send nothing for now.
  bool suspended() const { return suspended_; }
  /// Returns whether this command must wait until earlier bytes have left, as a new baud rate or
  /// level must.
  static bool waits_for_earlier_bytes(Byte code);

  /// Carries out a COM port command of RFC 2217, and replies to it.
  void obey(Byte code, ByteView value);
  /// Passes a byte from the device on to the client.
  void hear(Byte byte, Uart::Damage damage);
  void start_reporting();
  void report_changes();
  /// Ends a break, and puts DTR and RTS back as the client found them.
  void hang_up();

 private:
  void reply(Byte code, Byte value) const;
  void set_baud(ByteView value);
  void set_framing(Byte code, Byte wanted);
  Byte control(Byte request);
  Byte control_flow(Byte request);
  Byte control_line(int line, Byte request, Byte on);
  Byte modem_state() const;
  Byte line_state() const;

  Simulation& simulation_;
  HostUart& uart_;
  const Telnet& telnet_;
  std::function<void()> purge_received_;
  bool suspended_ = false;
  Byte outbound_flow_ = 1;
  Byte inbound_flow_ = 14;
  Byte modem_mask_ = 0xFF;
  Byte line_mask_ = 0;
  std::optional<Byte> reported_;
  Byte reported_line_ = 0;
  int driven_lines_ = 0;
  int found_levels_ = 0;
};

}  // namespace camsim
