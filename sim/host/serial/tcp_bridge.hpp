// Carries bytes between a board's serial cable and one TCP client at a time.
#pragma once

#include <memory>

#include "sim/base/event_loop.hpp"
#include "sim/host/live/service.hpp"
#include "sim/host/serial/tcp_socket.hpp"
#include "sim/simulation/simulation.hpp"

namespace camsim {

class TcpBridge : public Service {
 public:
  enum class Protocol { raw, rfc2217 };

  /// The board must have a serial port.
  TcpBridge(EventLoop& loop, Simulation& simulation, std::string_view address, Protocol protocol);
  ~TcpBridge() override;

  /// As pyserial takes it.
  std::string url() const;

  void update() override;
  bool drained() override;

 private:
  class Client;

  void admit();

  EventLoop& loop_;
  Simulation& simulation_;
  Protocol protocol_;
  TcpListener listener_;
  EventLoop::Watch watch_;
  std::unique_ptr<Client> client_;
};

}  // namespace camsim
