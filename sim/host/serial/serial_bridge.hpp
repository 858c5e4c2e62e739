// Carries bytes between a pseudo-terminal and a board's serial cable.
#pragma once

#include "sim/boards/ports/host_serial.hpp"
#include "sim/host/live/service.hpp"
#include "sim/host/serial/pty.hpp"

namespace camsim {

class SerialBridge : public Service {
 public:
  SerialBridge(EventLoop& loop, HostSerial& cable, const Path& link);

  const Path& path() const { return pty_.path(); }

  void update() override;
  /// Takes what the last client wrote before it ended, and returns whether the cable is quiet.
  bool drained() override;

 private:
  enum class State {
    waiting,
    talking,
    /// The client has gone. Its last bytes still go out, but their replies reach nobody, and the
    /// next client is held back until the device has finished with them.
    draining,
  };

  void forward();
  void deliver(Byte byte);
  bool has_room() const;

  HostSerial& cable_;
  Pty pty_;
  EventLoop::Watch watch_;
  HostSerial::Listener listener_{cable_, [this](Byte byte) { deliver(byte); }};
  State state_ = State::waiting;
  bool warned_ = false;
};

}  // namespace camsim
