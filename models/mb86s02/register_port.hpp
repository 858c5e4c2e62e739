// The register file as the I2C bus and the start-up EEPROM reach it.
#pragma once

#include <functional>

#include "models/common/i2c.hpp"
#include "models/mb86s02/registers.hpp"

namespace camsim::mb86s02 {

class RegisterPort : public I2cDevice {
 public:
  struct Chip {
    /// Whether the chip answers this address now.
    std::function<bool(int address)> answers;
    /// Called before each read, so that results can be brought up to date.
    std::function<void()> refresh;
    /// Stores a byte, and acts on its strobes.
    std::function<void(int address, Byte value)> store;
  };

  RegisterPort(const Registers& registers, Chip chip)
      : registers_(registers), chip_(std::move(chip)) {}

  void reset() { pointer_ = 0; }

  bool select(int address, bool read) override;
  bool write(Byte byte) override;
  Byte read() override;

 private:
  const Registers& registers_;
  Chip chip_;
  Byte pointer_ = 0;
  bool expects_pointer_ = false;
};

}  // namespace camsim::mb86s02
