// The pins of an I2C device.
#pragma once

#include "models/common/i2c.hpp"
#include "models/common/systemc.hpp"

namespace camsim {

class I2cTarget : public Module {
 public:
  OpenDrainPin SCL{"SCL"};
  OpenDrainPin SDA{"SDA"};

  /// Connects `device`, which must outlive the module, to the pins. The target never stretches the
  /// clock, and moves SDA 300 ns after SCL falls.
  I2cTarget(const sc_module_name& name, I2cDevice& device);

  /// Lets go of the bus until the next start condition.
  void abandon();

 private:
  enum class Phase { idle, address, writing, reading };

  void follow_bus();
  void clock_rose(bool data);
  void clock_fell();
  void drive(bool level);

  I2cDevice& device_;
  Phase phase_ = Phase::idle;
  bool scl_ = true;
  bool sda_ = true;
  int bits_ = 0;
  Byte received_ = 0;
  Byte sending_ = 0;
  bool acknowledged_ = false;
  bool level_ = true;
  sc_event hold_over_;
};

}  // namespace camsim
