// Loads the registers from an I2C EEPROM after reset, as the bus master.
#pragma once

#include <functional>

#include "models/common/i2c_master.hpp"
#include "models/mb86s02/corrections.hpp"
#include "models/mb86s02/registers.hpp"

namespace camsim::mb86s02 {

class AutoLoader : public Module {
 public:
  OpenDrainPin SCL{"SCL"};
  OpenDrainPin SDA{"SDA"};

  /// Gets the EEPROM's bytes, or none if the chip has fallen back to its defaults.
  std::function<void(ByteView image)> on_done;

  AutoLoader(const sc_module_name& name, Constants& constants);

  void start(int eeprom_address, Byte version);
  /// Ends a load that is under way, and lets go of the bus.
  void cancel();
  bool loading() const { return loading_; }

 private:
  void fetch(int eeprom_address, std::size_t count, const std::function<void(ByteView)>& then);
  void finish(ByteView image, std::string_view failure);

  I2cMaster master_;
  OldBehaviour old_;
  int attempt_ = 0;
  bool loading_ = false;
  bool last_fetch_ = false;
};

}  // namespace camsim::mb86s02
