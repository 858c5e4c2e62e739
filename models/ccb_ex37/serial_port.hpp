// The full-duplex RS-232C port: bytes into packets, and answers back out.
#pragma once

#include <deque>

#include "models/ccb_ex37/figures.hpp"
#include "models/ccb_ex37/packets.hpp"
#include "models/common/reply_log.hpp"
#include "models/common/uart.hpp"

namespace camsim::ccb_ex37 {

class SerialPort : public Module {
 public:
  Uart uart;

  SerialPort(const sc_module_name& name, const Figures& figures);

  /// Drops everything, and ignores the host until `listen`.
  void fall_silent();
  void listen() { listening_ = true; }
  bool listening() const { return listening_; }

  std::vector<Packet> take_requests();
  /// Whole packets, and for the log the exchanges that they end. They are lost if too many wait.
  void send(ByteView answers, const std::vector<Exchange>& exchanges = {});
  /// While held, it begins no new byte.
  void hold(bool held);

  /// Part of a request or of an answer is still to come.
  bool busy() const { return receiver_.in_packet() || !requests_.empty() || uart.sending(); }

 private:
  void take_byte(Byte byte, bool framed);
  void send_next_byte();

  Time packet_gap_;
  bool listening_ = false;
  bool held_ = false;
  PacketReceiver receiver_;
  std::vector<Packet> requests_;
  std::deque<Byte> answers_;
  ReplyLog log_;
  sc_event silence_;
};

}  // namespace camsim::ccb_ex37
