// One TCP client's bytes on their way to and from a board's cable. `TcpBridge` has the socket.
#pragma once

#include <deque>
#include <optional>

#include "sim/host/serial/com_port.hpp"

namespace camsim {

class NetworkClient {
 public:
  enum class Protocol { raw, rfc2217 };

  NetworkClient(Simulation& simulation, Protocol protocol);

  /// Returns whether to receive more. The rest of a burst waits in the socket, whose writer then
  /// blocks as on a real port.
  bool wants_input() const { return !ended_ && input_.empty(); }
  void receive(ByteView bytes) { input_.insert(input_.end(), bytes.begin(), bytes.end()); }
  void end_input() { ended_ = true; }
  /// Acts on as much of the input as the cable has room for. Returns whether there was any.
  bool forward();
  Time forward_due() const { return input_.empty() ? uart_.pump_due() : now() + 1ms; }

  /// What is ready to be sent to the client.
  ByteView output();
  void drop_output(std::size_t count);

  bool quiet() const { return input_.empty() && cable_.idle(); }
  /// Returns whether the connection may be closed. A client that has only stopped sending, as `nc`
  /// does, first gets the replies to its last bytes.
  bool over() const { return ended_ && quiet(); }

 private:
  bool may_go_on() const;
  void queue(ByteView message);
  void hear(Byte byte, Uart::Damage damage);

  HostSerial& cable_;
  HostUart uart_;
  std::deque<Byte> input_;
  Bytes output_;
  // Received while the client is suspended, and still open to a purge.
  std::deque<std::pair<Byte, Uart::Damage>> withheld_;
  bool ended_ = false;
  bool warned_ = false;
  // Both are empty on a raw connection.
  std::optional<Telnet> telnet_;
  std::optional<ComPort> port_;
};

}  // namespace camsim
