// Offers a board's serial cable to one TCP client at a time.
#pragma once

#include <optional>

#include "sim/host/live/server.hpp"
#include "sim/host/serial/network_client.hpp"
#include "sim/host/serial/tcp_socket.hpp"

namespace camsim {

class TcpBridge : public Service {
 public:
  using Protocol = NetworkClient::Protocol;

  /// The board must have a serial port.
  TcpBridge(Server& server, std::string_view address, Protocol protocol);

  /// Returns the port's address, in the form that pyserial takes.
  std::string url() const;

  void update() override;
  bool take_input() override;
  Time next_stop() override { return client_ ? client_->forward_due() : never; }
  bool drained() override;

 private:
  bool admit();
  void receive();
  void transmit();

  Server& server_;
  Protocol protocol_;
  TcpListener listener_;
  EventLoop::Watch arrivals_;
  // These three come and go together.
  Descriptor socket_;
  std::optional<EventLoop::Watch> input_;
  std::optional<NetworkClient> client_;
};

}  // namespace camsim
