#include "sim/host/serial/serial_bridge.hpp"

#include <utility>

#include "sim/base/log.hpp"

namespace camsim {

SerialBridge::SerialBridge(Server& server, Path link, bool is_usb)
    : server_(server),
      cable_(*server.simulation().board().serial()),
      link_(std::move(link)),
      is_usb_(is_usb),
      uart_(server.simulation(),
            [this](Byte byte, Uart::Damage damage) { deliver(byte, damage); }) {
  plug_in();
  follow_plug();
}

void SerialBridge::plug_in() {
  pty_.emplace(server_.loop(), link_, is_usb_);
  pty_->on_hang_up = [this](ByteView unread, const LineSettings& settings) {
    configure(settings);
    uart_.write(unread);
    uart_.close();
    state_ = State::draining;
  };
  // Linux raises both outputs. One that the user, not a program, has set low stays so.
  pty_->on_open = [this] {
    const int lines = std::exchange(lowered_lines_, 0);
    if (lines != 0) uart_.drive(lines, lines);
  };
  pty_->in_lockstep = [this] { return server_.in_lockstep(); };
  watch_.emplace(server_.loop(), pty_->master(), EventLoop::Condition::readable, [this] {
    server_.in_lockstep() ? watch_->enable(false) : static_cast<void>(forward());
  });
  server_.environment()["CAMSIM_SERIAL"] = absolute(pty_->path());
  ++plugs_;
}

void SerialBridge::follow_plug() {
  if (std::exchange(removals_seen_, cable_.faults.usb_removals) != cable_.faults.usb_removals) {
    if (!is_usb_) return log_warning("without --usb, fault.usb_unplugged only cuts the cable");
    watch_.reset();
    if (pty_) pty_->forget_clients();
    pty_.reset();
    uart_.discard();
    uart_.close();
    state_ = State::draining;
  }
  if (!pty_ && !cable_.faults.usb_unplugged) plug_in();
}

bool SerialBridge::has_room(std::size_t room) const {
  return state_ != State::draining && uart_.buffered() < room;
}

void SerialBridge::update() {
  follow_plug();
  if (!pty_ || server_.in_lockstep()) return;
  pty_->follow_clients();
  if (state_ == State::draining || uart_.buffered() > 0) forward();
  watch_->enable(has_room());
}

bool SerialBridge::take_input() { return pty_ && forward(); }

bool SerialBridge::drained() {
  take_input();
  return cable_.idle();
}

void SerialBridge::configure(const LineSettings& settings) {
  uart_.configure({settings.baud, settings.stop_bits, settings.word}, settings.obeys_cts);
}

/// The rest of a burst waits in the terminal, whose writer then blocks as on a real port.
bool SerialBridge::forward(std::size_t room) {
  pty_->follow_clients();
  if (state_ == State::draining && cable_.idle()) state_ = State::waiting;
  bool moved = false;
  for (Bytes bytes; has_room(room) && !(bytes = pty_->read(HostUart::buffer_size)).empty();) {
    state_ = State::talking;
    uart_.write(bytes);
    moved = true;
  }
  if (uart_.buffered() > 0) configure(pty_->settings().line());
  while (uart_.pump()) moved = true;
  watch_->enable(has_room() && !server_.in_lockstep());
  return moved;
}

void SerialBridge::deliver(Byte byte, Uart::Damage damage) {
  if (state_ != State::talking) return;
  if (damage != Uart::Damage::none) {
    const LineSettings settings = pty_->settings().line();
    if (damage == Uart::Damage::line_break ? settings.drops_break
                                           : settings.checks_input && settings.drops_damaged) {
      return;
    }
    if (settings.checks_input) byte = 0;
  }
  if (pty_->write(byte)) return;
  uart_.count_overrun();
  if (!std::exchange(warned_, true))
    log_warning("the serial client is not reading, and replies are being lost");
}

UartState SerialBridge::state() {
  const std::size_t held = pty_ && state_ == State::draining ? pty_->unread() : 0;
  return {.terminal = pty_ ? pty_->device().string() : "",
          .plugs = plugs_,
          .lines = uart_.lines(),
          .unsent = static_cast<int>(uart_.unsent() + held),
          .counts = uart_.counts(),
          .number = ++states_told_};
}

UartState SerialBridge::obey(const UartRequest& request) {
  follow_plug();
  if (!pty_) return state();
  // All that was written before the request, which is at most what a terminal holds.
  constexpr std::size_t most_taken = 1 << 17;
  forward(most_taken);
  pty_->note_client();
  switch (request.kind) {
    case UartRequest::Kind::look:
      break;
    case UartRequest::Kind::set_termios:
      if (request.value != 0) pty_->flush_input();
      pty_->settings().set(request.termios);
      configure(pty_->settings().line());
      break;
    case UartRequest::Kind::drive_lines:
      lowered_lines_ = (lowered_lines_ & ~request.mask) | (request.mask & ~request.value);
      uart_.drive(request.mask, request.value);
      break;
    case UartRequest::Kind::set_break:
      uart_.set_break(request.value != 0);
      if (state_ == State::waiting) state_ = State::talking;
      break;
    case UartRequest::Kind::discard_output:
      if (state_ != State::draining) uart_.discard();
      break;
  }
  forward();
  UartState answer = state();
  answer.termios = pty_->settings().get();
  return answer;
}

}  // namespace camsim
