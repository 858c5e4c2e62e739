#include "models/ccb_ex37/serial_port.hpp"

#include <fmt/core.h>

#include <utility>

#include "models/ccb_ex37/rules.hpp"

namespace camsim::ccb_ex37 {

SerialPort::SerialPort(const sc_module_name& name, const Figures& figures)
    : Module(name), uart("uart", figures.baud), packet_gap_(figures.packet_gap) {
  uart.on_receive = [this](Byte byte, bool framed) { take_byte(byte, framed); };
  on("time_out", {silence_}, [this] { requests_.push_back(receiver_.time_out()); });
  on("send_next_byte", {uart.all_sent()}, [this] { send_next_byte(); });
}

void SerialPort::fall_silent() {
  listening_ = false;
  receiver_ = {};
  requests_.clear();
  answers_.clear();
  log_.lose_all({"POWER", "the power went"});
  silence_.cancel();
}

std::vector<Packet> SerialPort::take_requests() { return std::exchange(requests_, {}); }

void SerialPort::send(ByteView answers, const std::vector<Exchange>& exchanges) {
  constexpr std::size_t most_waiting = 128;  // Which leave well within T1.
  const bool fits = answers_.size() < most_waiting;
  if (fits) answers_.insert(answers_.end(), answers.begin(), answers.end());
  for (const Exchange& exchange : exchanges)
    fits ? log_.expect(exchange) : ReplyLog::lose(exchange, ReplyLog::overflow);
  send_next_byte();
}

void SerialPort::hold(bool held) {
  held_ = held;
  send_next_byte();
}

void SerialPort::send_next_byte() {
  if (held_) return log_.held();
  if (answers_.empty() || uart.sending()) return;
  uart.send({&answers_.front(), 1});
  answers_.pop_front();
  log_.sent_byte(now());
}

void SerialPort::take_byte(Byte byte, bool framed) {
  if (!listening_) {
    report_misuse(rule::not_listening, {&byte, 1},
                  fmt::format("{:02X} was sent before the camera was ready", byte));
    return;
  }
  if (auto request = receiver_.receive(byte, framed)) requests_.push_back(std::move(*request));
  silence_.cancel();
  if (receiver_.in_packet()) silence_.notify(to_kernel(packet_gap_));
}

}  // namespace camsim::ccb_ex37
