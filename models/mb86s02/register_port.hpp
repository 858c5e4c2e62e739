// The register file as the I2C bus reaches it.
#pragma once

#include <functional>

#include "models/common/i2c.hpp"
#include "models/common/traffic.hpp"
#include "models/mb86s02/registers.hpp"

namespace camsim::mb86s02 {

/// Returns the read or write of one register as the traffic log shows it.
Exchange decode_access(const Registers& registers, Byte address, Byte value, bool written);

class RegisterPort : public I2cDevice {
 public:
  struct Chip {
    /// Whether the chip answers this address now.
    std::function<bool(int address)> answers;
    /// Called before each read, so that results can be brought up to date.
    std::function<void()> refresh;
    /// Stores a byte, and acts on its strobes.
    std::function<void(int address, Byte value)> store;
    /// The chip's address, whether or not it answers now.
    std::function<int()> address = {};
  };

  RegisterPort(const Registers& registers, Chip chip)
      : registers_(registers), chip_(std::move(chip)) {}

  void reset() { pointer_ = 0; }

  bool select(int address, bool read) override;
  bool write(Byte byte) override;
  Byte read() override;
  void sent() override;
  void stop() override { review_gamma_knees(); }
  std::optional<bool> lives_at(int address) const override {
    return chip_.address ? std::optional(address == chip_.address()) : std::nullopt;
  }

 private:
  void review_gamma_knees();

  const Registers& registers_;
  Chip chip_;
  Byte pointer_ = 0;
  Byte read_address_ = 0;
  Byte read_value_ = 0;
  bool expects_pointer_ = false;
  Bytes knee_write_;  // The address and value of this message's last change to G_I2 or G_I3.
};

}  // namespace camsim::mb86s02
