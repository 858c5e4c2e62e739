// SMBus transactions as plain I2C messages, the way Linux emulates them.
#pragma once

#include <linux/i2c.h>

#include "models/common/i2c.hpp"

namespace camsim {

/// One I2C_SMBUS ioctl. Its functions throw a CallFailure with the errno that the kernel would
/// give.
struct SmbusTransaction {
  int address;
  bool read;
  Byte command;
  unsigned protocol;  ///< I2C_SMBUS_QUICK and so on.
  bool error_check;   ///< Packet error checking (PEC) is on.
  i2c_smbus_data data{};

  /// How many bytes of `data` the caller provides or receives.
  std::size_t data_size() const;
  bool takes_data() const;
  bool gives_data() const { return read || protocol == I2C_SMBUS_PROC_CALL; }

  I2cTransfer to_transfer() const;
  void take_result(const I2cTransfer& transfer);

 private:
  bool uses_error_check() const;
};

}  // namespace camsim
