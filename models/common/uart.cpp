#include "models/common/uart.hpp"

namespace camsim {
namespace {
constexpr int first_stop_bit = 9;
}

Uart::Uart(const sc_module_name& name, int baud)
    : Module(name), baud_(baud), send_clock_({baud}), receive_clock_({baud}) {
  at_start_and_on({send_due_}, [this] { send_bit(); });
  on({receive_due_}, [this] { receive_bit(); });
  on({rx.neg()}, [this] {
    if (receiving()) return;
    receive_clock_ = Clock({2 * std::int64_t{baud_}}, now());
    bit_received_ = 0;
    frame_in_ = 0;
    receive_due_.notify(to_kernel(receive_clock_.time_of(1) - now()));
  });
}

void Uart::set_format(int baud, int stop_bits) {
  baud_ = baud;
  stop_bits_ = stop_bits;
}

void Uart::send(ByteView bytes) {
  if (bytes.empty()) return;
  // The line rests for a bit first, so that a trace that begins now shows the start bit's edge.
  if (!sending()) send_due_.notify(to_kernel(Clock({baud_}).time_of(1)));
  queue_.insert(queue_.end(), bytes.begin(), bytes.end());
}

void Uart::send_bit() {
  if (bit_sent_ < 0 || ++bit_sent_ >= first_stop_bit + stop_bits_) {
    if (queue_.empty()) {
      bit_sent_ = -1;
      tx.write(true);
      all_sent_.notify(sc_core::SC_ZERO_TIME);
      return;
    }
    frame_out_ = ~0U << first_stop_bit | unsigned{queue_.front()} << 1;
    queue_.pop_front();
    send_clock_ = Clock({baud_}, now());
    bit_sent_ = 0;
    if (on_send) on_send();
  }
  tx.write((frame_out_ >> bit_sent_ & 1) != 0);
  send_due_.notify(to_kernel(send_clock_.time_of(bit_sent_ + 1) - now()));
}

void Uart::receive_bit() {
  const bool level = rx.read();
  const bool false_start = bit_received_ == 0 && level;
  if (false_start || bit_received_ == first_stop_bit) {
    bit_received_ = -1;
    if (!false_start && on_receive) on_receive(static_cast<Byte>(frame_in_ >> 1), level);
    return;
  }
  frame_in_ |= unsigned{level} << bit_received_++;
  receive_due_.notify(to_kernel(receive_clock_.time_of(2 * bit_received_ + 1) - now()));
}

}  // namespace camsim
