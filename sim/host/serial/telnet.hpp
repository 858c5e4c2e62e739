// The server's side of Telnet (RFC 854 and 855), always binary, with the option of RFC 2217.
#pragma once

#include <bitset>
#include <functional>
#include <optional>

#include "models/common/bytes.hpp"

namespace camsim {

class Telnet {
 public:
  struct Handlers {
    /// Gets whole messages for the client.
    std::function<void(ByteView)> write;
    std::function<void(Byte)> data;
    std::function<void()> com_port_agreed;
    std::function<void(Byte code, ByteView value)> com_port_command;
  };

  /// Sends the server's opening offers of options.
  explicit Telnet(Handlers handlers);

  void receive(Byte byte);
  /// The code of the COM port command that the next byte may end.
  std::optional<Byte> command_about_to_end() const;

  void send_data(Byte byte) const;
  void send_com_port(Byte code, ByteView value) const;

 private:
  enum class State { data, escape, option, command, escape_in_command };

  void take_escaped(Byte byte);
  void take_in_command(Byte byte);
  void negotiate(Byte verb, Byte option);

  Handlers handlers_;
  State state_ = State::data;
  Byte verb_ = 0;
  Bytes command_;
  // The options that each side has on, or has been asked to.
  std::bitset<256> ours_;
  std::bitset<256> theirs_;
};

}  // namespace camsim
