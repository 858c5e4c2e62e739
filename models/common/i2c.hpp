// I2C as masters and devices see it, above the level of the wires.
#pragma once

#include <string_view>
#include <vector>

#include "models/common/bytes.hpp"

namespace camsim {

struct I2cMessage {
  int address;
  bool read;
  Bytes data;  ///< What to write, or as many bytes as are to be read.
};

enum class I2cStatus { ok, address_nack, data_nack, collision, stuck_bus };

inline constexpr const char* i2c_status_names[] = {"ok", "address-nack", "data-nack", "collision",
                                                   "stuck-bus"};

constexpr std::string_view to_string(I2cStatus status) {
  return i2c_status_names[static_cast<int>(status)];
}

/// Messages joined by repeated starts, with one stop at the end.
struct I2cTransfer {
  std::vector<I2cMessage> messages;
  I2cStatus status = I2cStatus::ok;
};

class I2cDevice {
 public:
  virtual ~I2cDevice() = default;

  /// Called for every address on the bus. This and `write` return whether to acknowledge.
  virtual bool select(int address, bool read) = 0;
  virtual bool write(Byte byte) = 0;
  virtual Byte read() = 0;
  /// A stop condition has ended a message to this device.
  virtual void stop() {}
};

}  // namespace camsim
