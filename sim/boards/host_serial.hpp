// The host's end of a board's serial cable.
#pragma once

#include <functional>
#include <optional>

#include "models/common/uart.hpp"

namespace camsim {

struct HostSerial {
  Uart uart{"host_uart", 19200};
  std::function<int()> device_baud;
  /// The device is in the middle of a request or a reply.
  std::function<bool()> device_busy;

  /// A host that has chosen no baud rate gets the device's.
  void send(ByteView bytes, std::optional<int> baud = {}, int stop_bits = 1) {
    uart.set_format(baud.value_or(device_baud()), stop_bits);
    uart.send(bytes);
  }

  bool idle() const { return !uart.sending() && !uart.receiving() && !device_busy(); }
};

}  // namespace camsim
