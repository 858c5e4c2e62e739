// An asynchronous serial port, bit by bit: 8 data bits, least significant first, no parity.
#pragma once

#include <deque>
#include <functional>

#include "models/common/bytes.hpp"
#include "models/common/systemc.hpp"

namespace camsim {

class Uart : public Module {
 public:
  InputPin rx{"rx", true};
  OutputPin tx{"tx"};

  /// Called in the middle of each stop bit; `framed` is false if that bit was low.
  std::function<void(Byte byte, bool framed)> on_receive;

  /// Called as each byte begins to leave.
  std::function<void()> on_send;

  Uart(const sc_module_name& name, int baud);

  /// Takes effect from the next byte.
  void set_format(int baud, int stop_bits = 1);
  int baud() const { return baud_; }

  void send(ByteView bytes);
  /// Drops what has not begun to leave.
  void discard() { queue_.clear(); }

  std::size_t backlog() const { return queue_.size(); }
  bool sending() const { return bit_sent_ >= 0 || !queue_.empty(); }
  bool receiving() const { return bit_received_ >= 0; }
  const sc_event& all_sent() const { return all_sent_; }

 private:
  void send_bit();
  void receive_bit();

  int baud_;
  int stop_bits_ = 1;

  std::deque<Byte> queue_;
  Clock send_clock_;
  unsigned frame_out_ = 0;
  int bit_sent_ = -1;
  sc_event send_due_;
  sc_event all_sent_;

  Clock receive_clock_;  // Half bits.
  unsigned frame_in_ = 0;
  int bit_received_ = -1;
  sc_event receive_due_;
};

}  // namespace camsim
