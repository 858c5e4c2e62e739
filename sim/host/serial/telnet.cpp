#include "sim/host/serial/telnet.hpp"

#include <utility>

namespace camsim {
namespace telnet {
namespace {
constexpr Byte se = 240, sb = 250, will = 251, wont = 252, do_ = 253, dont = 254, iac = 255;
constexpr Byte binary = 0, no_go_ahead = 3, com_port = 44;
// Only a signature is longer than six bytes, and nothing depends on its text.
constexpr std::size_t longest_command = 64;

void append_escaped(Bytes& out, Byte byte) {
  if (byte == iac) out.push_back(iac);
  out.push_back(byte);
}
}  // namespace
}  // namespace telnet

Telnet::Telnet(Handlers handlers) : handlers_(std::move(handlers)) {
  using namespace telnet;
  ours_.set(binary).set(no_go_ahead);
  theirs_.set(binary).set(com_port);
  handlers_.write(
      Bytes{iac, will, binary, iac, will, no_go_ahead, iac, do_, binary, iac, do_, com_port});
}

void Telnet::receive(Byte byte) {
  using namespace telnet;
  switch (std::exchange(state_, State::data)) {
    case State::data:
      if (byte != iac) return handlers_.data(byte);
      state_ = State::escape;
      return;
    case State::escape:
      return take_escaped(byte);
    case State::option:
      return negotiate(verb_, byte);
    case State::command:
      if (byte != iac) return take_in_command(byte);
      state_ = State::escape_in_command;
      return;
    case State::escape_in_command:
      if (byte == iac) return take_in_command(byte);
      // Anything but its proper end abandons the command.
      if (byte != se) return take_escaped(byte);
      if (command_.size() >= 2 && command_[0] == com_port)
        handlers_.com_port_command(command_[1], ByteView(command_).subspan(2));
  }
}

std::optional<Byte> Telnet::command_about_to_end() const {
  if (state_ != State::escape_in_command || command_.size() < 2 || command_[0] != telnet::com_port)
    return std::nullopt;
  return command_[1];
}

void Telnet::take_escaped(Byte byte) {
  if (byte == telnet::iac) {
    handlers_.data(byte);
  } else if (byte == telnet::sb) {
    command_.clear();
    state_ = State::command;
  } else if (byte >= telnet::will) {
    verb_ = byte;
    state_ = State::option;
  }
}

void Telnet::take_in_command(Byte byte) {
  if (command_.size() < telnet::longest_command) command_.push_back(byte);
  state_ = State::command;
}

void Telnet::negotiate(Byte verb, Byte option) {
  using namespace telnet;
  const bool about_us = verb == do_ || verb == dont;
  const bool wanted = verb == do_ || verb == will;
  const bool agreed = wanted && (option == binary || option == no_go_ahead || option == com_port);
  std::bitset<256>& enabled = about_us ? ours_ : theirs_;
  // To answer a request for what already holds would make two peers answer each other for ever.
  if (enabled[option] != wanted) {
    enabled[option] = agreed;
    const Byte yes = about_us ? will : do_;
    const Byte no = about_us ? wont : dont;
    handlers_.write(Bytes{iac, agreed ? yes : no, option});
  }
  if (verb == will && option == com_port) handlers_.com_port_agreed();
}

void Telnet::send_data(Byte byte) const {
  Bytes message;
  telnet::append_escaped(message, byte);
  handlers_.write(message);
}

void Telnet::send_com_port(Byte code, ByteView value) const {
  using namespace telnet;
  Bytes message{iac, sb, com_port, code};
  for (const Byte byte : value) append_escaped(message, byte);
  for (const Byte byte : {iac, se}) message.push_back(byte);
  handlers_.write(message);
}

}  // namespace camsim
