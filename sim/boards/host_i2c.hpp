// The host's adapter on a board's I2C bus.
#pragma once

#include <cerrno>

#include "models/common/i2c_master.hpp"

namespace camsim {

struct HostI2c {
  int hertz = 100'000;
  I2cMaster master{"host_i2c", hertz, I2cMaster::Manners::waits_for_bus};
  /// Adapters differ: most give ENXIO, a Raspberry Pi EREMOTEIO, and some EIO.
  int address_nack_error = ENXIO;
};

}  // namespace camsim
