// The host's end of a board's serial cable.
#pragma once

#include <deque>
#include <functional>
#include <list>
#include <optional>

#include "models/common/uart.hpp"
#include "sim/boards/ports/link_faults.hpp"

namespace camsim {

/// One direction of a cable, with its faults.
class ByteLane : public Module {
 public:
  ByteLane(const sc_module_name& name, const LinkFaults& faults, LinkFaults::Way way,
           std::function<void(Byte)> deliver);

  void pass(Byte byte);
  std::size_t backlog() const { return held_.size(); }

 private:
  struct Held {
    Byte byte;
    Time delay;
  };

  void queue(Held held);

  const LinkFaults& faults_;
  LinkFaults::Way way_;
  Dice dice_;
  std::function<void(Byte)> deliver_;
  std::deque<Held> held_;
  sc_event release_;
};

class HostSerial {
 public:
  /// Hears the device's bytes for as long as it exists.
  class Listener {
   public:
    Listener(HostSerial& cable, std::function<void(Byte)> hear);
    Listener(const Listener&) = delete;
    ~Listener() { cable_.listeners_.erase(place_); }

   private:
    HostSerial& cable_;
    std::list<std::function<void(Byte)>>::iterator place_;
  };

  Uart uart{"host_uart", 19200};
  LinkFaults faults;
  std::function<int()> device_baud;
  /// The device is in the middle of a request or a reply.
  std::function<bool()> device_busy;
  /// Sees what the host sends, before any fault.
  std::function<void(ByteView bytes, std::optional<int> baud, int stop_bits)> on_send;

  HostSerial();

  /// A host that has chosen no baud rate gets the device's.
  void send(ByteView bytes, std::optional<int> baud = {}, int stop_bits = 1);

  std::size_t backlog() const { return uart.backlog() + outward_.backlog(); }
  bool sending() const { return uart.sending() || outward_.backlog() > 0; }
  bool idle() const {
    return !sending() && !uart.receiving() && inward_.backlog() == 0 && !device_busy();
  }

 private:
  std::list<std::function<void(Byte)>> listeners_;
  ByteLane outward_;
  ByteLane inward_;
};

}  // namespace camsim
