#include "sim/host/serial/serial_bridge.hpp"

#include <utility>

#include "sim/base/log.hpp"

namespace camsim {
namespace {
// The rest of a burst waits in the terminal, whose writer then blocks as on a real port.
constexpr std::size_t transmit_buffer = 256;
}  // namespace

SerialBridge::SerialBridge(EventLoop& loop, HostSerial& cable, const Path& link)
    : cable_(cable),
      pty_(loop, link),
      watch_(loop, pty_.master(), EventLoop::Condition::readable, [this] { forward(); }) {
  pty_.on_hang_up = [this](ByteView unread, const LineSettings& settings) {
    if (!unread.empty()) cable_.send(unread, settings.baud, settings.stop_bits);
    state_ = State::draining;
  };
}

bool SerialBridge::has_room() const {
  return state_ != State::draining && cable_.backlog() < transmit_buffer;
}

void SerialBridge::update() {
  pty_.follow_clients();
  if (state_ == State::draining && cable_.idle()) {
    state_ = State::waiting;
    forward();
  }
  watch_.enable(has_room());
}

bool SerialBridge::drained() {
  update();
  forward();
  return cable_.idle();
}

void SerialBridge::forward() {
  pty_.follow_clients();
  const Bytes bytes = has_room() ? pty_.read(transmit_buffer) : Bytes();
  if (!bytes.empty()) {
    state_ = State::talking;
    const LineSettings settings = pty_.settings();
    cable_.send(bytes, settings.baud, settings.stop_bits);
  }
  watch_.enable(has_room());
}

void SerialBridge::deliver(Byte byte) {
  if (state_ != State::talking || pty_.write(byte) || std::exchange(warned_, true)) return;
  log_warning("the serial client is not reading, and replies are being lost");
}

}  // namespace camsim
