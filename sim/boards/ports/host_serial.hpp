// The host's end of a board's serial cable.
#pragma once

#include <deque>
#include <functional>
#include <list>
#include <optional>

#include "models/common/uart.hpp"
#include "sim/boards/ports/link_faults.hpp"

namespace camsim {

struct LineFormat {
  std::optional<int> baud = {};  ///< A host that has chosen none gets the device's.
  int stop_bits = 1;
  UartWord word = {};

  bool operator==(const LineFormat&) const = default;
};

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
  /// These see what the host does, before any fault.
  std::function<void(ByteView bytes, const LineFormat& format)> on_send;
  std::function<void(bool on)> on_break;
  std::function<void()> on_discard;

  /// Bytes that a UART has taken from its driver, and sends whatever happens next.
  static constexpr std::size_t fifo_size = 16;

  HostSerial();

  /// The format also holds for earlier bytes that have not begun to leave.
  void send(ByteView bytes, const LineFormat& format = {});
  void set_break(bool on);
  /// Drops the bytes that have not reached the FIFO.
  void discard();

  std::size_t backlog() const { return uart.backlog() + outward_.backlog(); }
  bool sending() const { return uart.sending() || outward_.backlog() > 0; }
  bool idle() const {
    return !sending() && !uart.receiving() && inward_.backlog() == 0 && !device_busy();
  }

 private:
  std::list<std::function<void(Byte)>> listeners_;
  UartWord word_sent_;
  ByteLane outward_;
  ByteLane inward_;
};

}  // namespace camsim
